"""The default induction: a network that has learned from the trees of other languages."""
