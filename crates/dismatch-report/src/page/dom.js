// Builds elements. Strings only ever become text nodes, so a label is never markup.

import { displayed, figure, withoutDirection } from "./text.js";

/** @import { Content } from "./types.js" */
/** @typedef {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} Attributes */

const SHOWN_LINES = 40;
const DRAWN_FONT_PIXELS = 12;
const DOWNLOAD_MILLISECONDS = 60_000;

/**
 * @param {Element} node
 * @param {Content} content
 */
function append(node, content) {
  if (Array.isArray(content)) {
    for (const part of content) append(node, part);
  } else if (content instanceof Node) {
    node.append(content);
  } else if (content || content === 0) {
    node.append(displayed(String(content)));
  }
}

/**
 * @template {Element} T
 * @param {T} node
 * @param {Attributes} attributes A function among them listens to the event that follows "on" in its name.
 * @param {Content} content
 */
function built(node, attributes, content) {
  for (const [name, value] of Object.entries(attributes)) {
    const isRead = name === "title" || name === "aria-label";
    if (typeof value === "function") {
      node.addEventListener(name.slice("on".length), value);
    } else if (typeof value === "boolean" && !name.startsWith("aria-")) {
      node.toggleAttribute(name, value);
    } else if (value !== undefined) {
      node.setAttribute(name, isRead ? withoutDirection(String(value)) : String(value));
    }
  }
  append(node, content);
  return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Content[]} content
 */
export function element(tag, attributes, ...content) {
  return built(document.createElement(tag), attributes, content);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes} attributes
 * @param {Content[]} content
 */
export function shape(tag, attributes, ...content) {
  return built(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, content);
}

const ruler = document.createElement("canvas").getContext("2d");

/**
 * How wide a text is in a drawing, in pixels.
 * @param {string} text
 */
export function drawnWidth(text) {
  if (!ruler) return text.length * DRAWN_FONT_PIXELS;
  ruler.font = `${DRAWN_FONT_PIXELS}px system-ui, sans-serif`;
  return ruler.measureText(displayed(text)).width;
}

/** @param {string} id */
export function byId(id) {
  const node = document.getElementById(id);
  if (!node) throw new Error(`The page has no #${id}.`);
  return node;
}

/** @param {string} id */
export function fieldById(id) {
  return /** @type {HTMLInputElement | HTMLSelectElement} */ (byId(id));
}

/**
 * @param {Element} node
 * @param {Content[]} content
 */
export function fill(node, ...content) {
  node.replaceChildren();
  append(node, content);
}

/** @param {Content[]} content */
export function faint(...content) {
  return element("span", { class: "faint" }, content);
}

/** @param {Content[]} content */
export function paragraph(...content) {
  return element("p", {}, content);
}

/** @param {Content[]} content */
export function hint(...content) {
  return element("p", { class: "faint" }, content);
}

/** @param {Content[]} content */
export function notice(...content) {
  return element("div", { class: "notice" }, content);
}

/**
 * @param {Content} text
 * @param {() => unknown} onclick
 * @param {Attributes} attributes
 */
export function button(text, onclick, attributes = {}) {
  return element("button", { type: "button", onclick, ...attributes }, text);
}

/**
 * @param {Content} text
 * @param {() => unknown} onclick
 */
export function link(text, onclick) {
  return button(text, onclick, { class: "link" });
}

/**
 * A button that a key presses too. The first of the keys is shown on it.
 * @param {string[]} keys
 * @param {Content} text
 * @param {() => unknown} onclick
 * @param {Attributes} attributes
 */
export function keyedButton(keys, text, onclick, attributes = {}) {
  const key = keys.length > 0 && element("kbd", { "aria-hidden": true }, keys[0]);
  return button([key, text], onclick, { "aria-keyshortcuts": keys.join(" ") || undefined, ...attributes });
}

/**
 * @param {() => unknown} submit
 * @param {Content[]} content
 */
export function form(submit, ...content) {
  /** @param {Event} event */
  const onsubmit = (event) => {
    event.preventDefault();
    submit();
  };
  return element("form", { onsubmit }, content);
}

/**
 * @param {string} title
 * @param {Content[]} content
 */
export function section(title, ...content) {
  return element("section", {}, element("h3", {}, title), content);
}

/**
 * Something that may scroll sideways, and so must be reached by the keyboard.
 * @param {string} name
 * @param {Content[]} content
 */
export function wide(name, ...content) {
  return element("div", { class: "wide", role: "group", "aria-label": name, tabindex: 0 }, content);
}

/** @param {Content[]} items */
export function wholeList(items, total = items.length, /** @type {Attributes} */ attributes = {}) {
  const rest = total > items.length && element("li", {}, `and ${figure(total - items.length)} more`);
  return element(
    "ul",
    attributes,
    items.map((item) => element("li", {}, item)),
    rest,
  );
}

/**
 * The first items, and how many more there are.
 * @param {Content[]} items
 */
export function list(items, total = items.length) {
  return wholeList(items.slice(0, SHOWN_LINES), total);
}

/**
 * @param {Content[]} parts
 * @param {string} separator
 * @returns {Content[]}
 */
export function joined(parts, separator) {
  return parts.map((part, index) => (index > 0 ? [separator, part] : part));
}

/**
 * @param {string} name
 * @param {string} text
 */
export function download(name, text) {
  const url = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), DOWNLOAD_MILLISECONDS);
}
