"""The default parser: a network that has learned from the trees of other languages."""
