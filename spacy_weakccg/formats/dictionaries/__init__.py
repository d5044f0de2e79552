"""Dictionary formats, one to a file. `formats.dictionary` tells them apart."""
