"""These modules keep the old paths of `seasadj.regarima.selection` importable."""
