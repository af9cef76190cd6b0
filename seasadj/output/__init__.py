"""This package writes an output folder and reads it back."""
