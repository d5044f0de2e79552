"""From the user's files to what each component learns: read once, and decided once."""
