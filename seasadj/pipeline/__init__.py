"""This package adjusts one series, and makes the tables of its result."""
