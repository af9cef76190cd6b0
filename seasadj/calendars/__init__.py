"""This package counts days of the week, national holidays and moving holidays by month or quarter."""
