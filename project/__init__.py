"""The scripts that the spaCy project calls: corpus preparation and benchmarks."""
