"""The `verdict` block."""

from seasadj.spec.schema import Block


class VerdictSpec(Block):
    """The limits beyond which an adjustment gets a quality warning."""
