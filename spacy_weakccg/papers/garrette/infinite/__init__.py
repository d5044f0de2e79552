"""The infinite CCG model (Garrette §4.5), which invents categories that a dictionary lacks."""
