"""This package verifies a spec against its published figures, and an output folder against its own record."""
