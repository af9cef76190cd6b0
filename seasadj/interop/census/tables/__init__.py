"""This package lays out the tables that `save` may name. Each is computed only when it is written."""
