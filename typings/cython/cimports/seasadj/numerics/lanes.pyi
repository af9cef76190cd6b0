from typing import Any, TypeAlias

LANES: int
Lanes: Any
LaneArray: TypeAlias = Any
Dispatched: TypeAlias = None

def splat(value: float) -> Any: ...
