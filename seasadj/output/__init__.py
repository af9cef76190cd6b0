"""The output folder: what each file holds, and how it gets to disk and back."""
