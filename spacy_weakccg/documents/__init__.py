"""Between spaCy's Docs and our sentences and integers, with the extensions that Docs carry."""
