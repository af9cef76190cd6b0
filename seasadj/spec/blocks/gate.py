"""The `gate` block."""

from seasadj.spec.schema import Block


class GateSpec(Block):
    """A series' own limits for `seasadj gate`, and the findings that were looked at and accepted."""
