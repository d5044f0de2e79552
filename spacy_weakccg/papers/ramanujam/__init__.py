"""Ramanujam's (2009) factorial HMMs and co-training."""
