"""This package declares every block of a spec. A new block is a file in this folder and a line in `Blocks`."""

from typing import get_args

from seasadj.spec.blocks.airline import AirlineSpec
from seasadj.spec.blocks.arima import ArimaSpec
from seasadj.spec.blocks.automdl import AutomdlSpec
from seasadj.spec.blocks.calendar import CalendarSpec
from seasadj.spec.blocks.check import CheckSpec
from seasadj.spec.blocks.composite import CompositeSpec
from seasadj.spec.blocks.decomp import DecompSpec
from seasadj.spec.blocks.estimate import EstimateSpec
from seasadj.spec.blocks.force import ForceSpec
from seasadj.spec.blocks.forecast import ForecastSpec
from seasadj.spec.blocks.frozen import FrozenSpec
from seasadj.spec.blocks.frozenfrom import FrozenFromSpec
from seasadj.spec.blocks.gate import GateSpec
from seasadj.spec.blocks.history import HistorySpec
from seasadj.spec.blocks.identify import IdentifySpec
from seasadj.spec.blocks.metadata import MetadataSpec
from seasadj.spec.blocks.missing import MissingSpec
from seasadj.spec.blocks.outlier import OutlierSpec
from seasadj.spec.blocks.passthrough import PassthroughSpec
from seasadj.spec.blocks.pickmdl import PickmdlSpec
from seasadj.spec.blocks.published import PublishedSpec
from seasadj.spec.blocks.refresh import RefreshSpec
from seasadj.spec.blocks.regression import RegressionSpec
from seasadj.spec.blocks.search import SearchSpec
from seasadj.spec.blocks.seats import SeatsSpec
from seasadj.spec.blocks.series import SeriesSpec
from seasadj.spec.blocks.siml import SimlSpec
from seasadj.spec.blocks.slidingspans import SlidingSpansSpec
from seasadj.spec.blocks.spectrum import SpectrumSpec
from seasadj.spec.blocks.stl import StlSpec
from seasadj.spec.blocks.structural import StructuralSpec
from seasadj.spec.blocks.transform import TransformSpec
from seasadj.spec.blocks.trend import TrendSpec
from seasadj.spec.blocks.verdict import VerdictSpec
from seasadj.spec.blocks.x11 import X11Spec
from seasadj.spec.blocks.x11regression import X11RegressionSpec
from seasadj.spec.engine import EngineSpec
from seasadj.spec.schema import Block


class Blocks:
    """This class lists the blocks in the order of a written spec. An absent block has its defaults, or is None."""

    series: SeriesSpec = SeriesSpec()
    composite: CompositeSpec | None = None
    transform: TransformSpec = TransformSpec()
    calendar: CalendarSpec | None = None
    missing: MissingSpec | None = None
    regression: RegressionSpec = RegressionSpec()
    arima: ArimaSpec | None = None
    automdl: AutomdlSpec | None = None
    pickmdl: PickmdlSpec | None = None
    identify: IdentifySpec | None = None
    estimate: EstimateSpec = EstimateSpec()
    outlier: OutlierSpec | None = None
    search: SearchSpec | None = None
    check: CheckSpec = CheckSpec()
    forecast: ForecastSpec = ForecastSpec()
    x11: X11Spec | None = None
    x11regression: X11RegressionSpec | None = None
    seats: SeatsSpec | None = None
    decomp: DecompSpec | None = None
    siml: SimlSpec | None = None
    structural: StructuralSpec | None = None
    airline: AirlineSpec | None = None
    stl: StlSpec | None = None
    frozen: FrozenSpec | None = None
    passthrough: PassthroughSpec | None = None
    force: ForceSpec | None = None
    trend: TrendSpec | None = None
    spectrum: SpectrumSpec = SpectrumSpec()
    history: HistorySpec | None = None
    slidingspans: SlidingSpansSpec | None = None
    verdict: VerdictSpec = VerdictSpec()
    gate: GateSpec = GateSpec()
    published: PublishedSpec | None = None
    metadata: MetadataSpec | None = None
    refresh: RefreshSpec | None = None
    frozenfrom: FrozenFromSpec | None = None


BLOCKS: dict[str, type[Block]] = {name: (get_args(hint) or (hint,))[0] for name, hint in Blocks.__annotations__.items()}


def engine_blocks() -> dict[str, type[EngineSpec]]:
    """Return the engines' blocks by name. A spec's primary engine is by default the first that it has."""
    return {name: block for name, block in BLOCKS.items() if issubclass(block, EngineSpec)}
