"""What is done to an engine's components afterwards: forcing to yearly totals, and trend filters."""
