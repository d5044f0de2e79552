"""The benchmarks: one file a suite, and the runner that they share."""
