"""Training the universal models that the package ships, from the treebanks of `ud-sources/`."""
