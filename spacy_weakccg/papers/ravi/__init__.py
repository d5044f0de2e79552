"""Ravi, Baldridge and Knight (2010): minimisation by integer programs."""
