"""The layers of annotation, and the `Sentence` that holds them."""
