"""What only a published config uses, a folder a paper. The registry names these lazily."""
