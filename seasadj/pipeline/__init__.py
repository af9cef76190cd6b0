"""The adjustment of one series: its steps in order, and the tables of its result."""
