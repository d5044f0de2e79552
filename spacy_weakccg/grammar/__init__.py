"""Categories, the rules that combine them, and the derivations that result."""
