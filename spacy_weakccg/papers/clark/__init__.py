"""Clark et al. (2009): online learners, n-grams, coordination and fact bootstrapping."""
