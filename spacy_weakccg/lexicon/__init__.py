"""The tag dictionary, and its expansion to the words that it lacks."""
