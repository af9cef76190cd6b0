// What `seasadj gate` found, above the index. A run that the gate has not seen has no such section.
"use strict";

if (page.findings) {
  const pages = new Map(page.rows.map((row) => [row.job, row.page]));
  const count = page.findings.length;
  const items = page.findings.map(({ job, code, message }) =>
    element(
      "li",
      {},
      pages.has(job) ? element("a", { href: pages.get(job), ...languageOf(job) }, job) : element("span", {}, job),
      element("strong", {}, code),
      element("span", languageOf(message), message),
    ),
  );
  const section = Object.assign(document.getElementById("findings"), { hidden: false, className: count ? "failed" : "ok" });
  const heading = count ? `The gate has ${count} finding${count > 1 ? "s" : ""}: do not publish` : "The gate has no findings";
  section.append(element("h2", {}, heading), ...(count ? [element("ul", {}, items)] : []));
}
