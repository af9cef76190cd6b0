// The index: filtering, sorting, and drawing only as many rows as are scrolled to.
"use strict";

const ROWS_AT_A_TIME = 200;
const collator = new Intl.Collator(undefined, { numeric: true });
const [head, body, more, filter] = ["thead", "tbody", "#more", "#filter"].map((s) => document.querySelector(s));

// The view is kept in the address, so that the browser's Back button returns to it.
const view = { text: "", status: "", code: "", sort: "status", order: "ascending" };
Object.assign(view, Object.fromEntries(new URLSearchParams(location.hash.slice(1))));

// Full-width and half-width forms match each other.
const folded = (text) => text.normalize("NFKC").toLowerCase();
const rows = page.rows.map((row, position) => ({
  ...row,
  position,
  words: folded([row.job, row.title, row.model, row.message, ...row.findings, ...row.warnings].join(" ")),
}));
const columns = COLUMNS.filter((column) => !column.number || rows.some((row) => column.cell(row) !== "–"));
const toggles = [];
let matching = [];

function change(changes) {
  Object.assign(view, changes);
  history.replaceState(null, "", `#${new URLSearchParams(Object.entries(view).filter(([, value]) => value))}`);
  refresh();
}

function toggle(selector, key, value, ...children) {
  const button = element(selector, { value, onclick: () => change({ [key]: view[key] === value ? "" : value }) }, children);
  toggles.push([button, key]);
  return button;
}

function tally(values) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

function heading(column) {
  const sort = () => {
    const descending = view.sort === column.name ? view.order === "ascending" : column.number || column.descending;
    change({ sort: column.name, order: descending ? "descending" : "ascending" });
  };
  const label = column.key ? element("button", { onclick: sort }, column.label) : column.label;
  return element(`th.${column.name}.${column.number ? "number" : ""}`, { title: column.hint ?? "" }, label);
}

function cell(column, row) {
  const content = column.cell(row);
  return element(`td.${column.name}.${column.number ? "number" : ""}.${content === "–" ? "lacking" : ""}`, {}, content);
}

function comparison(key, sign) {
  return (first, second) => {
    const [a, b] = [key(first), key(second)];
    if (a === null || b === null) return (a === null) - (b === null);
    return sign * (typeof a === "string" ? collator.compare(a, b) : a - b);
  };
}

function refresh() {
  const words = folded(view.text).split(/\s+/);
  const sorted = columns.find((column) => column.key && column.name === view.sort) ?? columns[0];
  matching = rows
    .filter((row) => !view.status || row.status === view.status)
    .filter((row) => !view.code || row.warnings.includes(view.code))
    .filter((row) => words.every((word) => row.words.includes(word)))
    .sort(comparison(sorted.key, view.order === "descending" ? -1 : 1));
  for (const [button, key] of toggles) press(button, view[key] === button.value);
  columns.forEach((column, k) => head.rows[0].cells[k].setAttribute("aria-sort", column === sorted ? view.order : "none"));
  document.getElementById("shown").textContent =
    `${matching.length < rows.length ? `${matching.length} of ` : ""}${rows.length} series`;
  body.replaceChildren();
  draw(ROWS_AT_A_TIME);
}

function draw(count) {
  for (const row of matching.slice(body.rows.length, body.rows.length + count)) {
    body.append(element("tr", {}, columns.map((column) => cell(column, row))));
  }
  more.hidden = body.rows.length === matching.length;
}

const statuses = tally(rows.map((row) => row.status));
for (const status of ["failed", "warning", "ok", ...(statuses.has("stale") ? ["stale"] : [])]) {
  const count = element("strong", {}, String(statuses.get(status) ?? 0));
  document.getElementById("counts").append(toggle("button", "status", status, count, badge(status)));
}
for (const [code, count] of [...tally(rows.flatMap((row) => row.warnings))].sort((a, b) => b[1] - a[1])) {
  document.getElementById("codes").append(toggle("button", "code", code, `${code} `, element("b", {}, String(count))));
}
document.getElementById("about").textContent = page.about;
head.append(element("tr", {}, columns.map(heading)));
filter.value = view.text;
filter.oninput = () => change({ text: filter.value });
more.onclick = () => draw(ROWS_AT_A_TIME);
new IntersectionObserver((seen) => seen.at(-1).isIntersecting && more.click(), { rootMargin: "600px" }).observe(more);
addEventListener("beforeprint", () => draw(Infinity));
refresh();
