"""Finding jobs and running them, in processes or on a cluster."""
