// What both kinds of page build with. Strings always become text nodes, never markup.
"use strict";

const page = JSON.parse(document.getElementById("data").textContent);

// element("td.number", { title: "…" }, child, …). Children that are null, false or "" are left out.
function element(selector, properties, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = Object.assign(document.createElement(tag), properties);
  node.classList.add(...classes.filter(Boolean));
  node.append(...children.flat().filter(Boolean));
  return node;
}

// Japanese and Chinese draw the same characters differently, and kana tell which is meant.
function languageOf(text) {
  return /[\u3040-\u30ff\uff66-\uff9f]/.test(text) ? { lang: "ja" } : {};
}

function badge(status) {
  return element(`span.badge.${status}`, {}, status);
}

function press(button, pressed) {
  button.setAttribute("aria-pressed", pressed);
}
