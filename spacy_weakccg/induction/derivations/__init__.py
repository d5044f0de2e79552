"""From labelled dependency trees to CCG derivations, for any word order.

`phrases` says what each word's phrase is and does, `projection` builds the categories around one
head, and `reading` puts those together for a batch of sentences.
"""

from .reading import Derived, LabelledTrees, derive

__all__ = ["Derived", "LabelledTrees", "derive"]
