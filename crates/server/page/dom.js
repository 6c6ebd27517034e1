// What every part of the page needs from the document. Text only ever goes in as text.

/** How long a notice is shown, in milliseconds. */
const NOTICE_TIME = 8000;
let noticeTimer = 0;

/**
 * @template {Element} T
 * @param {ParentNode} root
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
export function findAs(root, selector, type) {
  const found = root.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`The page has no ${selector}.`);
  return found;
}

/**
 * @param {ParentNode} root
 * @param {string} selector
 */
export function find(root, selector) {
  return findAs(root, selector, HTMLElement);
}

/**
 * A copy of one of the page's templates.
 * @param {string} name
 */
export function instantiate(name) {
  const { content } = findAs(document, `template#${name}`, HTMLTemplateElement);
  return find(document.importNode(content, true), "*");
}

/**
 * Moves each child of `parts` to the slot of `root` that it names, and drops the other slots.
 * @param {HTMLElement} root
 * @param {HTMLElement} parts
 */
export function fillSlots(root, parts) {
  for (const slot of root.querySelectorAll("slot")) {
    slot.replaceWith(...parts.querySelectorAll(`:scope > [slot="${slot.name}"]`));
  }
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 */
export function create(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

/**
 * Leaves text that is the same alone, which keeps a selection, and keeps a screen reader quiet.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Shows a status in words, with a lamp in its colour.
 * @param {HTMLElement} element
 * @param {{status: string, message: string}} state
 */
export function setStatus(element, { status, message }) {
  element.dataset.status = status;
  setText(element, message);
}

/**
 * Says for a while what went wrong.
 * @param {unknown} what
 */
export function notify(what) {
  const notice = find(document, "main .notice");
  notice.textContent = what instanceof Error ? what.message : String(what);
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => setText(notice, ""), NOTICE_TIME);
}

/**
 * Tells a screen reader.
 * @param {string} text
 */
export function announce(text) {
  setText(find(document, "main .announcer"), text);
}

/** @param {HTMLCanvasElement} canvas */
export function contextOf(canvas) {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("This browser cannot draw on a canvas.");
  return context;
}

/**
 * Makes a change, and stays at the end of `scroller` unless the reader has scrolled back.
 * @param {HTMLElement} scroller
 * @param {() => void} change
 */
export function keepingAtEnd(scroller, change) {
  const wasAtEnd = scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight < 40;
  change();
  if (wasAtEnd) scroller.scrollTop = scroller.scrollHeight;
}
