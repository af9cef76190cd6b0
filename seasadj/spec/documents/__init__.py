"""This package handles a spec as a document: its text, in either syntax, before the values are typed."""
