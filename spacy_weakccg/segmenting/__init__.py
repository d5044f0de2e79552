"""From prose to sentences, tokens and words."""
