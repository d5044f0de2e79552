"""From labelled dependency trees to CCG derivations, for any word order.

`phrases` says what each word's phrase is and does, and `order` how its dependents join it.
`projection` is the grammar: it takes one dependent off a category, seeing only `summaries`. So its
answers can be kept in a table, `steps`, by which `walk` derives a whole batch in one kernel.
"""

from .reading import Derived, LabelledTrees, derive

__all__ = ["Derived", "LabelledTrees", "derive"]
