"""The three spaCy components, with their factories, scores and saved form."""
