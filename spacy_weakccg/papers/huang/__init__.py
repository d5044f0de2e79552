"""CCG induction from a few seed parts of speech (Huang, Zhang and Tan 2012)."""
