"""This module declares the `metadata` block."""

from seasadj.spec.kinds import TEXT, ListOf
from seasadj.spec.schema import Block, option


class MetadataSpec(Block):
    """Notes of your own, which are kept with the results."""

    keys: tuple[str, ...] = option(ListOf(TEXT, split=False), (), "The name of each note.")
    values: tuple[str, ...] = option(ListOf(TEXT, split=False), (), "Its text.")
