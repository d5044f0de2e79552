"""Model minimisation: Garrette's greedy search, and the integer programs of Ravi et al. (2010)."""
