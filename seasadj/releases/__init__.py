"""This package works on finished runs: it gates, seals, exports, freezes, verifies and compares them."""
