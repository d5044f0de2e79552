"""`Universal.v1`: arcs weighed by a hand-set table over parts of speech."""
