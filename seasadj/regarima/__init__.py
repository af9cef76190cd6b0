"""This package fits the RegARIMA model, and with it prepares a series for the engines."""
