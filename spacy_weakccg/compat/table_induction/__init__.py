"""`Universal.v1`, a hand-set table of arcs. Only old configs and saved pipelines use it."""
