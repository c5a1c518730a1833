// Builds elements. Strings only ever become text nodes, so a label is never markup.

// The report, with `topics`, `profiles`, `summary` and `notes` beside it. A live page fetches it.
let data = JSON.parse(document.getElementById("data").textContent);
const isLive = data === null;
const SHOWN_LINES = 40;
const SVG_TAGS = ["svg", "g", "path", "rect", "text", "title"];

function element(tag, attributes, ...children) {
  const node = SVG_TAGS.includes(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

const byId = (id) => document.getElementById(id);

function fill(node, ...children) {
  node.replaceChildren(...element("div", {}, children).childNodes);
}

function section(title, ...content) {
  return element("section", {}, element("h3", {}, title), content);
}

function list(items, total = items.length, attributes = {}) {
  const shown = items.slice(0, SHOWN_LINES).map((item) => element("li", {}, item));
  return element("ul", attributes, shown, total > shown.length && element("li", {}, `and ${total - shown.length} more`));
}

function counted(count, singular, plural = `${singular}s`) {
  return `${count.toLocaleString("en")} ${count === 1 ? singular : plural}`;
}

// The file is named only where the ontology has several, and then without its folders.
function place({ file, line }) {
  const name = data.report.ontology.files.length > 1 ? `${file.split(/[\\/]/).pop()}, ` : "";
  return element("span", { class: "faint place", title: file }, `${name}line ${line}`);
}

function joined(parts, separator) {
  return parts.flatMap((part, index) => (index ? [separator, part] : [part]));
}

function download(name, text) {
  const url = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60000);
}
