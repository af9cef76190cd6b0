"""This package reads the dates and numbers in cells, for the guessing of tables and the exchange formats alike."""
