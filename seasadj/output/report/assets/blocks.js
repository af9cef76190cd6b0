// The blocks of a section, as blocks.py describes them. Each kind gives its content, and perhaps tools.
"use strict";

function tableCell(tag, cell, isNumber) {
  const { text, flagged, bar } = typeof cell === "string" ? { text: cell } : cell;
  const node = element(`${tag}.${isNumber ? "number" : ""}.${flagged ? "flagged" : ""}`, {}, text);
  if (bar) node.prepend(element("i.bar", { style: `width: ${(7 * bar).toFixed(2)}em` }));
  return node;
}

function table({ head, rows, labels, scroll }) {
  const row = (tag, cells) => element("tr", {}, cells.map((cell, k) => tableCell(tag, cell, k >= labels)));
  const body = element("tbody", {}, rows.map((cells) => row("td", cells)));
  const whole = element("table", {}, element("thead", {}, row("th", head)), body);
  return { content: element(`div.scroller.${scroll ? "long" : ""}`, {}, whole) };
}

function heatmap({ down: [downName, rowNames], across: [acrossName, columnNames], cells }) {
  const cell = (found, row, column) => {
    if (!found) return element("td");
    const where = [`${downName} ${rowNames[row]}`, acrossName && `${acrossName} ${columnNames[column]}`];
    const title = `${where.filter(Boolean).join(", ")}: ${found.text}`;
    const style = `background: hsl(203 75% ${97 - 70 * found.shade}%); color: ${found.shade > 0.78 ? "#fff" : "#000"}`;
    return element(`td.${found.chosen ? "chosen" : ""}`, { title, style }, found.text);
  };
  const rows = [
    [element("td"), element("th.side", { colSpan: columnNames.length }, acrossName)],
    [element("th.side", {}, downName), ...columnNames.map((name) => element("th", {}, name))],
    ...cells.map((found, row) => [element("th", {}, rowNames[row]), ...found.map((one, k) => cell(one, row, k))]),
  ];
  const map = element("table.heatmap", {}, rows.map((row) => element("tr", {}, row)));
  return { content: element("div.scroller", {}, map) };
}

function definitions(selector, items) {
  const item = ([name, text]) => element("div", {}, element("dt", {}, name), element("dd", {}, text));
  return element(selector, {}, items.map(item));
}

function tabs({ panels }) {
  const shown = panels.map(([, blocks]) => blockGrid(blocks));
  const choose = (chosen) =>
    buttons.forEach((button, k) => {
      press(button, k === chosen);
      shown[k].hidden = k !== chosen;
    });
  const buttons = panels.map(([label], k) => element("button", { onclick: () => choose(k) }, label));
  choose(0);
  return { content: [element("div.choices", {}, buttons), ...shown] };
}

const KINDS = {
  chart,
  table,
  heatmap,
  tabs,
  facts: ({ items }) => ({ content: definitions("dl.facts", items) }),
  code: ({ text }) => ({ content: element("pre", languageOf(text), text) }),
  links: ({ links }) => ({ content: element("p.links", {}, links.map(([name, href]) => element("a", { href }, name))) }),
};

function blockGrid(blocks) {
  const drawn = blocks.map((block) => {
    const { content, tools } = KINDS[block.kind](block);
    const classes = `block.is-${block.kind}.${block.half ? "half" : ""}`;
    const note = block.note && element("p.note", {}, block.note);
    if (block.folded) return element(`details.${classes}`, {}, element("summary", {}, block.title), content, note);
    const heading = block.title && element("div.heading", {}, element("h3", {}, block.title), tools);
    return element(`div.${classes}`, {}, heading, content, note);
  });
  return element("div.blocks", {}, drawn);
}
