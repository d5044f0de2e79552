"""Lemmas and features: a form's possible analyses, and the choice among them."""
