"""What is done with finished runs: freezing them, verifying them, and explaining their differences."""
