// The axes of a chart, and the numbers on them.
"use strict";

const AXIS_STYLE = {
  stroke: "#59636e",
  font: "12px system-ui, sans-serif",
  grid: { stroke: "#eceff2", width: 1 },
  ticks: { show: false },
};

// As in the dates of the CSV files, by the number of periods in a year. Months have no letter.
const PERIOD_LETTERS = { 2: "S", 3: "T", 4: "Q", 6: "B" };

function numberText(value) {
  if (value === null || value === undefined) return "–";
  // Whole digits are never rounded away.
  const options = Math.abs(value) >= 1e5 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 5 };
  return (value + 0).toLocaleString("en", options).replace("-", "−");
}

// Time is counted in periods from the year 0, so no time zone can move a date.
function timeAxis({ first, period }, count) {
  const year = (x) => String(Math.floor(x / period));
  const label = (x) => `${year(x)}-${String((x % period) + 1).padStart(2, PERIOD_LETTERS[period] ?? "0")}`;
  const years = [1, 2, 5, 10, 20, 50, 100, 200].map((step) => step * period);
  return {
    values: Array.from({ length: count }, (_, row) => first + row),
    label: (row) => label(first + row),
    options: {
      space: 66,
      incrs: [...[1, 2, 3, 6].filter((step) => step < period && period % step === 0), ...years],
      values: (_, ticks) => ticks.map(ticks.every((x) => x % period === 0) ? year : label),
    },
  };
}

function horizontalAxis(axis, count) {
  if (axis.period) return timeAxis(axis, count);
  const names = new Map(axis.ticks);
  const named = {
    grid: { show: false },
    splits: (_, __, min, max) => [...names.keys()].filter((x) => min <= x && x <= max),
    values: (plot, ticks) => ticks.map((x) => names.get(x).slice(0, plot.width / ticks.length < 36 ? 1 : undefined)),
  };
  const numbered = { grid: { show: false }, values: (_, ticks) => ticks.map(numberText) };
  if (axis.values.every(Number.isInteger)) numbered.incrs = [1, 2, 3, 6, 12, 24, 60];
  return {
    values: axis.values,
    label: (row) => (axis.labels ? axis.labels[row] : `${axis.name} ${numberText(axis.values[row])}`),
    options: axis.ticks ? named : numbered,
  };
}

const VERTICAL_AXIS = {
  ...AXIS_STYLE,
  values: (_, ticks) => ticks.map((y) => (y + 0).toLocaleString("en", { maximumSignificantDigits: 12 }).replace("-", "−")),
  size: (_, labels) => 14 + 7 * Math.max(4, ...(labels ?? []).map((label) => label.length)),
};
