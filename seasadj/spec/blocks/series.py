"""This module declares the `series` block."""

from pathlib import Path

from seasadj.errors import SpecError
from seasadj.spec.kinds import DATE, FILE, PERIOD_COUNT, POSITIVE, SPAN, TEXT, YES_NO, Integer, Keyword, ListOf, Number
from seasadj.spec.schema import Block, moved_to, option, printout, tables_to_save
from seasadj.spec.values import DateRange
from seasadj.timeseries import UNITS, Date


class OldSpectrumOptions(Block):
    """This base declares the spectrum's options under the names that X-12 gave them in `series` and `composite`."""

    spectrumstart = moved_to("spectrum.start")
    diffspectrum = moved_to("spectrum.difference")
    spectrumtype = moved_to("spectrum.type")
    spectrumseries = moved_to("spectrum.series")
    maxspecar = moved_to("spectrum.maxar")
    peakwidth = moved_to("spectrum.peakwidth")


class SeriesSpec(OldSpectrumOptions):
    """The data, and the part of them to adjust."""

    file: Path | None = option(FILE, None, "The data file, relative to the spec that names it.")
    column: str | None = option(TEXT, None, "The series to read from a file that holds several.", census=False)
    columns: tuple[str, ...] = option(ListOf(TEXT), (), "Several series, or `all`: one job each.", census=False)
    fullname: str | None = option(
        TEXT, None, "All that the file calls the series, as `freeze` writes it. No other series is read.", census=False
    )
    data: tuple[float, ...] = option(ListOf(Number()), (), "The values themselves, instead of a file.")
    format: str | None = option(TEXT, None, "A Census data format, such as `datevalue` or `1r`, or a Fortran format.")
    start: Date | None = option(DATE, None, "The date of the first value, for data without dates.")
    period: int | None = option(
        Integer(1, 366),
        None,
        "Periods a year: 52 for weeks, 365 for days, 261 for business days. By default the dates tell, or else 12.",
    )
    span: DateRange = option(SPAN, DateRange(), "The part of the data to adjust.")
    modelspan: DateRange = option(
        SPAN, DateRange(), "The part to fit the model to. An end of `0.dec` is the last December."
    )
    holdout: int | None = option(PERIOD_COUNT, None, "Fit the model without the last so many periods.", census=False)
    window: int | None = option(Integer(1, 6000), None, "Use only the last so many years.", census=False)
    rebase: int | None = option(
        Integer(1, 9999),
        None,
        "Add an `index` column: the adjusted series, with this year's mean at 100.",
        census=False,
    )
    title: str | None = option(TEXT, None, "A description of the series.")
    titles: Path | None = option(
        FILE, None, "A CSV of `name,title` rows. The row of the job's column, or `name`, sets `title`.", census=False
    )
    name: str | None = option(TEXT, None, "A short name; in the X-11 card formats, the label of the series to read.")
    type: str | None = option(
        Keyword("flow stock"), None, "Whether the series is a flow or a stock; it steers the calendar tests."
    )
    precision: int = option(Integer(0, 5), 0, "Decimals implied in the X-11 card formats.")
    decimals: int = option(Integer(0, 5), 0, "Decimals of the published figures; `force.round` rounds to them.")
    missingcode: float = option(Number(), -99999.0, "The number that stands for a missing value.")
    missingval: float = option(Number(), 1e9, "The value put in a gap before the model estimates it.")
    comptype: str = option(Keyword("none add sub mult div"), "none", "How the series enters a composite.")
    compwt: float = option(POSITIVE, 1.0, "Its weight in a composite.")
    yr2000: bool = option(YES_NO, True, "Read two-digit years up to 45 as 20xx in the X-11 card formats.")
    trimzero: str = option(Keyword("yes span no"), "yes", "Drop zeros at the ends of data in a fixed format.")
    divpower: int = option(Integer(-9, 9), 0, "Divide the data by this power of ten.")
    appendfcst: bool = option(YES_NO, False, "Add the forecasts to saved tables.")
    appendbcst: bool = option(YES_NO, False, "Add the backcasts to saved tables.")
    sheet: str | None = option(
        TEXT, None, "The sheet of a workbook, the file in a zip, or a dataset of a JSON-stat bundle.", census=False
    )
    encoding: str | None = option(
        TEXT, None, "The file's text encoding, such as `shift_jis`, `gbk` or `windows-1252`.", census=False
    )
    delimiter: str | None = option(
        Keyword("comma semicolon tab bar space", {",": "comma", ";": "semicolon", "|": "bar"}),
        None,
        "What parts the cells of a text file.",
        census=False,
    )
    decimal: str | None = option(
        Keyword("point comma", {".": "point", "dot": "point", ",": "comma"}),
        None,
        "The decimal mark; the other of the two groups thousands.",
        census=False,
    )
    dateformat: str | None = option(
        TEXT, None, "How the dates are written: a pattern such as `%d/%m/%Y`, or `excel`.", census=False
    )
    datecolumn: str | None = option(
        TEXT, None, "The heading of the dates, or their column's number from 1.", census=False
    )
    layout: str | None = option(
        Keyword("columns rows grid", {"long": "columns"}),
        None,
        "Whether series run down columns (long form too), along rows, or fill a year × month grid.",
        census=False,
    )
    missingmarks: tuple[str, ...] = option(
        ListOf(TEXT), (), "More cell texts that stand for a missing value.", census=False
    )
    zeromarks: tuple[str, ...] = option(ListOf(TEXT), (), "Cell texts that stand for zero, such as `-`.", census=False)
    keycolumns: tuple[str, ...] = option(
        ListOf(TEXT, split=False),
        (),
        "The headings or numbers of the columns that name a long table's series.",
        census=False,
    )
    yearstart: int | None = option(
        Integer(-12, 12),
        None,
        "The month in which the file's years begin: with 4, 2020 begins in April 2020; with -10, in October 2019.",
        census=False,
    )
    save: tuple[str, ...] = tables_to_save()
    print = savelog = saveprecision = printout()

    @property
    def model_span_option(self) -> str | None:
        """Return the option that keeps a part of the span from the model, if there is one."""
        return "series.modelspan" if any(self.modelspan) else "series.holdout" if self.holdout else None

    def validate(self) -> None:
        if self.period is not None and self.period not in UNITS:
            cure = "Write 12, 6, 4, 3, 2 or 1; 52 for weeks; 365 for days, or 261 or 313 for five or six days a week"
            raise SpecError(f"{self.period} periods a year are not supported", cure, option="series.period")
        if self.file is not None and self.data:
            raise SpecError("file and data both give the series", "Keep one", option="series.data")
        if self.column is not None and self.columns:
            raise SpecError("column and columns both name the series", "Keep one", option="series.columns")
        if self.yearstart in (0, -1):
            raise SpecError(f"{self.yearstart} is no month", "Write 1 to 12, or -2 to -12", option="series.yearstart")
        if both := [mark for mark in self.zeromarks if mark in self.missingmarks]:
            raise SpecError(f"{both[0]!r} is in missingmarks too", "Keep one", option="series.zeromarks")
        if self.fullname is not None and self.columns:
            raise SpecError("fullname names one series, and columns several", "Keep one", option="series.fullname")
