"""This package reads and writes specs in YAML."""
