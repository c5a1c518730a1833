// Lets the parts that draw the page hear of changes, without the parts that make them knowing who listens.

/** @typedef {"findings" | "decisions" | "status" | "rows" | "place" | "wishes"} Topic */

const target = new EventTarget();

/** @param {Topic} topic */
export function announce(topic) {
  target.dispatchEvent(new Event(topic));
}

/**
 * @param {Topic[]} topics
 * @param {() => void} listener
 */
export function listen(topics, listener) {
  for (const topic of topics) target.addEventListener(topic, listener);
}
