"""Numerical building blocks that know nothing of seasonal adjustment."""
