"""This package writes other programs' files."""
