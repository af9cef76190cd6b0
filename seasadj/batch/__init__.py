"""This package finds jobs and runs them, in processes or on a cluster."""
