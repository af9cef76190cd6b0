"""This package holds numerical building blocks, for the model and for the engines."""
