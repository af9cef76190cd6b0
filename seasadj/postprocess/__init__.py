"""This package works on an engine's components afterwards: it forces yearly totals and filters trends."""
