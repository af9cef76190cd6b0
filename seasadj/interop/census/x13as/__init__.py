"""This package takes the place of the Census program: it reads that command line, and writes those files."""
