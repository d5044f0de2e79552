"""The spaCy components, and all else that knows spaCy."""
