"""A POS tagger, a CCG supertagger and a parser for spaCy, learned from a word list and raw text.

spaCy imports this package for every user who has it installed, so it imports nothing itself.
"""
