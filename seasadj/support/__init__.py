"""Small tools that know nothing of seasonal adjustment."""
