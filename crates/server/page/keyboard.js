// Turns a real keyboard, a phone's, and the keys on the page into a terminal's keys.

import { create, find, findAs } from "./dom.js";

/** @import { Typed } from "./live.js" */

/**
 * @typedef {object} Layout
 * @property {string[]} rows Each key's character, and after it the one that SHIFT gives.
 * @property {Map<string, string>} controls The keys for `Enter`, `Shift+Enter` and the like.
 * @property {string[]} onceOnly Those that do not repeat when they are held down.
 *
 * @typedef {(typed: Typed) => void} Send
 */

/**
 * The terminal's keys for a key of a real keyboard, unless it is the browser's business.
 * @param {KeyboardEvent} event
 * @param {Layout} layout
 * @returns {Typed | undefined}
 */
function keysFor(event, { controls, onceOnly }) {
  const { key, target, ctrlKey, altKey, metaKey } = event;
  const isCharacter = [...key].length === 1;
  // AltGr and a Mac's Option key give characters; with a plain letter or digit, Alt is a shortcut.
  const givesCharacter = isCharacter && altKey && !/[a-z\d]/i.test(key);
  if (event.isComposing || metaKey || ((ctrlKey || altKey) && !givesCharacter)) return undefined;
  const isOnControl = target instanceof Element && target.matches("a, button, summary");
  if (isOnControl && (key === "Enter" || key === " ")) return undefined;
  if (isCharacter) return { text: key };
  const keys = (event.shiftKey && controls.get(`Shift+${key}`)) || controls.get(key);
  if (!keys) return undefined;
  return { keys: event.repeat && onceOnly.includes(keys) ? "" : keys };
}

/**
 * @param {HTMLTextAreaElement} field Takes what comes as text and not as keys, as from a phone.
 * @param {Layout} layout
 * @param {Send} send
 * @param {AbortSignal} signal
 * @returns {Send} For keys from elsewhere: it first types the word that a phone is still composing.
 */
export function listenToKeyboard(field, layout, send, signal) {
  const takeText = () => {
    const text = field.value;
    field.value = "";
    if (text) send({ text });
  };
  /** @type {Send} */
  const sendInOrder = (typed) => {
    if (field.value && document.activeElement === field) {
      // Only losing the focus makes a phone's keyboard let go of the word, and not offer it again.
      field.blur();
      field.focus({ preventScroll: true });
    }
    takeText();
    send(typed);
  };

  /** @param {KeyboardEvent} event */
  const onKey = (event) => {
    const typed = keysFor(event, layout);
    if (!typed) return;
    event.preventDefault();
    sendInOrder(typed);
    // After a click on a link or button, Enter would otherwise still belong to that.
    field.focus({ preventScroll: true });
  };
  addEventListener("keydown", onKey, { signal });

  field.addEventListener("compositionend", takeText);
  field.addEventListener("input", (event) => {
    if (!(event instanceof InputEvent && event.isComposing)) takeText();
  });
  field.addEventListener("beforeinput", (event) => {
    const key = { insertLineBreak: "Enter", deleteContentBackward: "Backspace" }[event.inputType];
    const keys = key && layout.controls.get(key);
    if (!keys || (event.isComposing && key !== "Enter")) return;
    event.preventDefault();
    sendInOrder({ keys });
  });
  return sendInOrder;
}

/**
 * Adds the characters to the control keys that `root` has, and makes them all work.
 * @param {HTMLElement} root
 * @param {Layout} layout
 * @param {Send} send
 */
export function buildKeyboard(root, layout, send) {
  const shift = findAs(root, ".shift", HTMLButtonElement);
  const rows = root.querySelectorAll(".row");
  layout.rows.forEach((row, index) => {
    for (const [lower, upper] of row.split(" ")) {
      const key = create("button", { tabIndex: -1 });
      key.dataset.keys = lower;
      if (upper) {
        key.dataset.shifted = upper;
        key.append(create("span", { className: "upper", textContent: upper }));
      }
      key.append(create("span", { className: "lower", textContent: lower }));
      rows[index].append(key);
    }
  });

  /** @param {boolean} isShifted */
  const setShift = (isShifted) => {
    shift.ariaPressed = String(isShifted);
    find(root, ".characters").classList.toggle("shifted", isShifted);
  };
  // A click leaves the focus where it was, so that the real keyboard goes on working.
  root.addEventListener("mousedown", (event) => event.preventDefault());
  root.addEventListener("click", (event) => {
    const key = event.target instanceof Element && event.target.closest("button");
    if (!key) return;
    const isShifted = shift.ariaPressed === "true";
    const keys = ((isShifted || event.shiftKey) && key.dataset.shifted) || key.dataset.keys;
    if (keys) send({ keys });
    setShift(key === shift && !isShifted);
  });
}
