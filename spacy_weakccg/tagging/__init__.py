"""Sequence learners. The POS tagger and the supertagger differ only in their priors."""
