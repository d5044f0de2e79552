"""A prior over word types, learned from other languages: which tag a word like this has."""
