// A field that completes the names of classes and properties.

import { call } from "./api.js";
import { element, faint, fill } from "./dom.js";

/** @typedef {{ name: string, label: string, id: string }} Completion */

const LEAST_LETTERS = 2;
/** All that stands before the name which is being typed, in a field for one name, a list or an expression. */
export const BEFORE_NAME = {
  single: /^/,
  list: /.*;\s*/,
  expression: /.*(\b((Not)?(SubClassOf|EquivalentTo)|and|some)\s|\()\s*/,
};

let fieldCount = 0;

/**
 * @param {string} label
 * @param {RegExp} beforeName
 */
export function nameField(label, beforeName = BEFORE_NAME.single) {
  fieldCount += 1;
  const listId = `completions-${fieldCount}`;
  const options = element("div", {
    id: listId,
    class: "completions",
    role: "listbox",
    "aria-label": "Names",
    hidden: true,
  });
  const input = element("input", {
    role: "combobox",
    "aria-label": label,
    "aria-controls": listId,
    "aria-expanded": false,
    "aria-autocomplete": "list",
    placeholder: label,
    autocomplete: "off",
  });
  /** @type {Completion[]} */
  let completions = [];
  let active = -1;
  let request = new AbortController();

  const start = () => input.value.match(beforeName)?.[0].length ?? 0;
  const draw = () => {
    const each = completions.map((completion, index) => {
      // A click would take the focus from the field first, which closes the list.
      const onmousedown = (/** @type {Event} */ event) => take(completion, event);
      const attributes = { id: `${listId}-${index}`, role: "option", "aria-selected": index === active, onmousedown };
      return element(
        "div",
        attributes,
        completion.label,
        completion.id !== completion.label && faint(` ${completion.id}`),
      );
    });
    fill(options, each);
    options.hidden = each.length === 0;
    input.setAttribute("aria-expanded", String(!options.hidden));
    input.setAttribute("aria-activedescendant", each[active]?.id ?? "");
  };
  const close = () => {
    request.abort();
    completions = [];
    active = -1;
    draw();
  };
  /**
   * @param {Completion} completion
   * @param {Event} event
   */
  const take = ({ name }, event) => {
    event.preventDefault();
    input.value = input.value.slice(0, start()) + name + (beforeName === BEFORE_NAME.expression ? " " : "");
    close();
  };

  input.addEventListener("input", async () => {
    close();
    request = new AbortController();
    const { signal } = request;
    const text = input.value.slice(start()).replace(/^'/, "");
    if (text.length < LEAST_LETTERS) return;
    /** @type {Completion[]} */
    const found = await call("complete", { text }, { signal }).catch(() => []);
    // The list lies over what follows the field, so it goes once there is nothing left to choose.
    const isComplete = found.length === 1 && [found[0].name, found[0].label].includes(text);
    if (signal.aborted || isComplete) return;
    completions = found;
    draw();
  });
  input.addEventListener("keydown", (event) => {
    if (completions.length === 0) return;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      active = Math.max(0, Math.min(completions.length - 1, active + (event.key === "ArrowDown" ? 1 : -1)));
      draw();
    } else if (event.key === "Tab" && !event.shiftKey) {
      take(completions[Math.max(0, active)], event);
    } else if (event.key === "Enter" && active >= 0) {
      take(completions[active], event);
    } else if (event.key === "Escape") {
      event.stopPropagation();
      close();
    }
  });
  input.addEventListener("blur", close);
  return { input, node: element("div", { class: "field grows" }, input, options), close };
}
