"""Encoders, heads and named weights, with nothing of any language.

A network is a tree of named thinc layers, each of a `Kind`. That one tree is trained, is saved with
its layout, and predicts in integers once it is `frozen`.
"""
