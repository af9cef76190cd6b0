// A chart, drawn by uPlot: its lines, scales and zoom.
"use strict";

const STYLES = {
  solid: () => ({ width: 1.6 }),
  thin: () => ({ width: 1 }),
  dashed: () => ({ width: 1.6, dash: [6, 3].map((length) => length * uPlot.pxRatio) }),
  dotted: () => ({ width: 1.6, dash: [2, 2].map((length) => length * uPlot.pxRatio) }),
  limit: (colour) => ({ width: 1, stroke: `${colour}66` }),
  bars: (colour) => ({ width: 0, fill: `${colour}cc`, paths: uPlot.paths.bars({ size: [0.7, 18, 1] }) }),
  points: (colour) => ({ paths: () => null, points: { show: true, size: 4, width: 0, fill: colour } }),
};

function seriesOf({ label, values, colour, style }) {
  // A line through one value would not be seen.
  const lone = style !== "bars" && values.filter((value) => value !== null).length === 1;
  return { label, stroke: colour, points: { show: lone }, ...STYLES[style](colour) };
}

function verticalRange(block) {
  const kept = block.lines.some((line) => line.style === "bars") ? [0, ...(block.levels ?? [])] : [];
  return (_, min, max) => {
    const [low, high] = [Math.min(min ?? 0, ...kept), Math.max(max ?? 0, ...kept)];
    // A constant series varies by rounding error, which is not worth a scale.
    const margin = high - low > 1e-9 * Math.abs(high) ? 0.06 * (high - low) : 0.01 * Math.abs(high) || 1;
    return [low === 0 && kept.length && high > 0 ? 0 : low - margin, high + margin];
  };
}

function chart(block) {
  const axis = horizontalAxis(block.axis, block.lines[0].values.length);
  const step = axis.values.length > 1 ? axis.values[1] - axis.values[0] : 1;
  const [first, last] = [axis.values[0] - step / 2, axis.values.at(-1) + step / 2];
  const since = (years) => Math.max(first, years ? last - years * axis.year : first);
  const zoom = (years) => plot.setScale("x", { min: since(years), max: last });

  const lengths = axis.year ? (block.axis.weekdays ? [1, 5] : [5, 10]).filter((years) => since(years) > first) : [];
  const buttons = [...lengths, 0].map((years) =>
    element("button", { value: years, onclick: () => zoom(years) }, years ? `${years} year${years > 1 ? "s" : ""}` : "All"),
  );
  const noteZoom = ({ scales: { x } }) => {
    for (const button of buttons) press(button, x.min === since(Number(button.value)) && x.max === last);
    buttons.at(-1).hidden = !lengths.length && x.min === first && x.max === last;
  };
  const legend = legendOf(block, (k) => {
    plot.setSeries(k, { show: !plot.series[k].show });
    return plot.series[k].show;
  });

  const limits = block.lines.flatMap((line, k) => (line.style === "limit" ? [k + 1] : []));
  const height = block.tall ? 340 : 230;
  const holder = element("div.plot", { role: "img", ariaLabel: block.title });
  const readout = element("div.readout", { hidden: true });
  const options = {
    width: 600,
    height,
    padding: [8, 22, 0, 0],
    legend: { show: false },
    cursor: { y: false, points: { size: 6 }, bind: { dblclick: () => () => zoom(0) } },
    scales: { x: { time: false, min: since(block.years), max: last }, y: { range: verticalRange(block) } },
    axes: [{ ...AXIS_STYLE, size: 28, ...axis.options }, VERTICAL_AXIS],
    series: [{}, ...block.lines.map(seriesOf)],
    bands: limits.length === 2 ? [{ series: limits.reverse(), fill: `${block.lines[limits[0] - 1].colour}22` }] : [],
    hooks: {
      drawAxes: [(drawn) => drawRules(drawn, block)],
      draw: [(drawn) => drawMarks(drawn, block.marks ?? [])],
      setCursor: [(drawn) => showValues(readout, drawn, block, axis)],
      setScale: [noteZoom],
    },
  };
  const plot = new uPlot(options, [axis.values, ...block.lines.map((line) => line.values)], holder);
  plot.over.append(readout);
  const fit = () => holder.clientWidth && plot.batch(() => plot.setSize({ width: holder.clientWidth, height }));
  new ResizeObserver(fit).observe(holder);
  matchMedia("print").addEventListener("change", fit);
  return { tools: element("span.zoom", {}, buttons), content: [holder, legend] };
}
