// The columns of the index: how each is drawn, and what it sorts by.
"use strict";

function sparkline(heights) {
  const make = (tag, attributes) => {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    return node;
  };
  const svg = make("svg", { viewBox: `0 0 ${heights.length - 1} 99`, preserveAspectRatio: "none" });
  svg.append(make("polyline", { points: heights.map((height, x) => `${x},${99 - height}`).join(" ") }));
  return svg;
}

function figureColumn(name, label, hint) {
  return { name, label, hint, number: true, key: (row) => row[name][0], cell: (row) => row[name][1] };
}

function remarks(row) {
  if (!row.warnings.length && row.message) return row.message;
  const findings = row.findings.map((code) => element("span.code.finding", { title: "A finding of the gate" }, code));
  return [...findings, ...row.warnings.map((code) => element("span.code", { title: row.message }, code))];
}

// A column without `key` can't be sorted; a null key goes last in either direction.
const COLUMNS = [
  {
    name: "status",
    label: "Status",
    hint: "Worst first",
    key: (row) => row.position,
    cell: (row) => [badge(row.status), row.stale && row.status !== "stale" && badge("stale")],
  },
  {
    name: "job",
    label: "Series",
    key: (row) => row.title ?? row.job,
    cell: (row) => [
      element("a", { href: row.page, ...languageOf(row.title ?? row.job) }, row.title ?? row.job),
      row.title && element("small", languageOf(row.job), row.job),
    ],
  },
  {
    name: "sparkline",
    label: "Last five years",
    hint: "The adjusted series",
    cell: (row) => row.sparkline.length > 1 && sparkline(row.sparkline),
  },
  { name: "date", label: "Date", key: (row) => row.date, cell: (row) => row.date },
  figureColumn("latest", "Latest", "The latest adjusted value"),
  figureColumn("change", "Change", "On the period before"),
  { name: "model", label: "Model", key: (row) => row.model, cell: (row) => row.model },
  figureColumn("q", "Q", "X-11's quality statistic; above 1 is poor"),
  figureColumn("mapr", "MAPR", "Mean absolute revision of the adjusted series"),
  figureColumn("mpd", "MPD", "Largest difference between sliding spans: per cent, or the data's units if additive"),
  { name: "warnings", label: "Warnings", descending: true, key: (row) => row.severity, cell: remarks },
];
