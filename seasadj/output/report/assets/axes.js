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
  const part = (x) => `${year(x)}-${String((x % period) + 1).padStart(2, PERIOD_LETTERS[period] ?? "0")}`;
  const label = period === 1 ? year : part;
  const years = [1, 2, 5, 10, 20, 50, 100, 200].map((step) => step * period);
  return {
    values: Array.from({ length: count }, (_, row) => first + row),
    year: period,
    label: (row) => label(first + row),
    options: {
      space: 66,
      incrs: [...[1, 2, 3, 6].filter((step) => step < period && period % step === 0), ...years],
      values: (_, ticks) => ticks.map(ticks.every((x) => x % period === 0) ? year : label),
    },
  };
}

const DAY = 86_400_000; // in milliseconds
const DAYS_BEFORE_1970 = 719_162; // from 1 January of the year 1, a Monday
const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

// Return the days at which ticks stand, about `step` days apart: Mondays, or the starts of months or years.
function dayTicks(min, max, step) {
  const ticks = [];
  if (step < 28) {
    for (let day = Math.ceil(min / step) * step; day <= max; day += step) ticks.push(day);
    return ticks;
  }
  const months = Math.round(step / 30.4375);
  const from = new Date((min - DAYS_BEFORE_1970) * DAY);
  for (let month = Math.floor((12 * from.getUTCFullYear()) / months) * months; ; month += months) {
    const day = Date.UTC(Math.floor(month / 12), month % 12) / DAY + DAYS_BEFORE_1970;
    if (day > max) return ticks;
    if (day >= min) ticks.push(day);
  }
}

// For weeks and days, time is counted in days. Dates are in UTC, so no time zone can move one.
function dayAxis({ first, weekdays }, count) {
  const dayOf = (ordinal) => 7 * Math.floor(ordinal / weekdays.length) + weekdays[ordinal % weekdays.length];
  const text = (day) => new Date((day - DAYS_BEFORE_1970) * DAY).toISOString().slice(0, 10);
  const values = Array.from({ length: count }, (_, row) => dayOf(first + row));
  const months = [1, 3, 6, 12, 24, 60, 120, 240].map((length) => length * 30.4375);
  return {
    values,
    year: 365.25,
    label: (row) => `${WEEKDAYS[values[row] % 7]} ${text(values[row])}`,
    options: {
      space: 76,
      incrs: [1, 7, 14, ...months],
      splits: (_, __, min, max, step) => dayTicks(min, max, step),
      values: (_, ticks, __, ___, step) => ticks.map((day) => text(day).slice(0, step > 360 ? 4 : step > 28 ? 7 : 10)),
    },
  };
}

function horizontalAxis(axis, count) {
  if (axis.weekdays) return dayAxis(axis, count);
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
