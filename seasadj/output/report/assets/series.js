// The page of one series: its heading, verdict and sections.
"use strict";

const anchor = (title) => title.toLowerCase().replaceAll(" ", "-");

["Previous", "Next"].forEach((label, side) => {
  for (const [title, href] of page.neighbours[side]) {
    const link = element("a", { href, title, rel: side ? "next" : "prev" }, side ? `${label} →` : `← ${label}`);
    document.getElementById("pages").append(link);
  }
});

const verdict = page.verdict.map(([status, heading, text]) =>
  element(`li.${status}`, {}, element("strong", {}, heading), element("span", languageOf(text), text)),
);
const contents = page.sections.map(([title]) => element("a", { href: `#${anchor(title)}` }, title));
const sections = page.sections.map(([title, blocks]) =>
  element("section", { id: anchor(title) }, element("h2", {}, title), blockGrid(blocks)),
);

document.querySelector("main").append(
  element(
    "header",
    {},
    element("div", {}, element("h1", languageOf(page.title), page.title), badge(page.status)),
    element("p.muted", languageOf(page.about), page.about),
  ),
  element("ul", { id: "verdict" }, verdict),
  definitions("dl.figures", page.figures),
  element("nav", { id: "contents", hidden: contents.length < 2 }, contents),
  ...sections,
);
