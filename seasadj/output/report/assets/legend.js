// A chart's legend, and the values under the pointer.
"use strict";

function swatch(style, colour) {
  return element(`i.swatch.${style}`, { style: `color: ${colour}` });
}

// A click on an entry calls `toggle` with its series, which says whether that is now shown.
function legendOf(block, toggle) {
  const entries = block.lines.map((line, k) => {
    const entry = element("button", {}, swatch(line.style, line.colour), line.label);
    entry.onclick = () => press(entry, toggle(k + 1));
    press(entry, true);
    return entry;
  });
  const keys = Object.entries(block.rules ?? {})
    .filter(([kind, at]) => at.length && RULES[kind].key)
    .map(([kind]) => element("span", {}, swatch(RULES[kind].key, RULES[kind].colour), `${kind} frequencies`));
  return element("div.legend", {}, entries, keys);
}

function showValues(readout, plot, block, axis) {
  const { idx: row, left } = plot.cursor;
  const lines = block.lines.filter((line, k) => plot.series[k + 1].show && (line.values[row] ?? null) !== null);
  readout.hidden = left < 0 || !lines.length;
  if (readout.hidden) return;
  const value = (line) => element("b", {}, numberText(line.values[row]));
  readout.replaceChildren(
    element("b", {}, axis.label(row)),
    ...lines.map((line) => element("div", {}, swatch(line.style, line.colour), line.label, value(line))),
    ...(block.marks ?? []).filter(([at]) => at === row).map(([, name]) => element("div", {}, `◆ ${name}`)),
  );
  const fitsRight = left + 14 + readout.offsetWidth < plot.over.clientWidth;
  readout.style.left = `${fitsRight ? left + 14 : Math.max(0, left - 14 - readout.offsetWidth)}px`;
}
