"""Choosing each conjunction's two conjuncts from the n best trees (Clark et al. 2009, §6)."""
