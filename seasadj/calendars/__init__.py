"""Days of the week, national holidays and moving holidays, counted by month or quarter."""
