// Turns a real keyboard, a phone's, and the keys on the page into the 2260's keys.

import { create, find, findAs } from "./dom.js";

/** Each key's character, and after it the one that SHIFT gives. */
const ROWS = [
  "1= 2< 3; 4: 5% 6' 7> 8* 9( 0) -_ &+",
  "Q W E R T Y U I O P @¬",
  "A S D F G H J K L $| #?",
  "Z X C V B N M , . /",
];

/** @type {Map<string, string>} */
const CONTROLS = new Map([
  ["Enter", "{enter}"],
  ["F1", "{start}"],
  ["Home", "{start}"],
  ["F2", "{erase}"],
  ["F3", "{newline}"],
  ["F4", "{print}"],
  ["Backspace", "{backspace}"],
  ["Delete", " {backspace}"],
  ["ArrowUp", "{up}"],
  ["ArrowDown", "{down}"],
  ["ArrowLeft", "{left}"],
  ["ArrowRight", "{right}"],
]);

/** Held down, these would send message after message, or print page after page. */
const ONCE_ONLY = ["{enter}", "{print}"];

/** @typedef {(keys: string) => void} Press Takes keys written as in `{start}A`. */

/**
 * The 2260's keys for a key of a real keyboard, unless it is the browser's business.
 * @param {KeyboardEvent} event
 */
function keysFor(event) {
  const { key, target, ctrlKey, altKey, metaKey } = event;
  const isCharacter = [...key].length === 1;
  // AltGr and a Mac's Option key give characters; with a plain letter or digit, Alt is a shortcut.
  const givesCharacter = isCharacter && altKey && !/[a-z\d]/i.test(key);
  if (event.isComposing || metaKey || ((ctrlKey || altKey) && !givesCharacter)) return undefined;
  const isOnControl = target instanceof Element && target.matches("a, button, summary");
  if (isOnControl && (key === "Enter" || key === " ")) return undefined;
  if (key === "Enter" && event.shiftKey) return "{newline}";
  return isCharacter ? key : CONTROLS.get(key);
}

/**
 * @param {HTMLTextAreaElement} field Takes what comes as text and not as keys, as from a phone.
 * @param {Press} press
 * @param {AbortSignal} signal
 */
export function listenToKeyboard(field, press, signal) {
  /** @param {KeyboardEvent} event */
  const onKey = (event) => {
    const keys = keysFor(event);
    if (!keys) return;
    event.preventDefault();
    if (!(event.repeat && ONCE_ONLY.includes(keys))) press(keys);
    // After a click on a link or button, Enter would otherwise still belong to that.
    field.focus({ preventScroll: true });
  };
  addEventListener("keydown", onKey, { signal });

  const takeText = () => {
    // One at a time, so that braces in the text cannot name a key.
    for (const character of field.value) press(character);
    field.value = "";
  };
  field.addEventListener("compositionend", takeText);
  field.addEventListener("input", (event) => {
    if (!(event instanceof InputEvent && event.isComposing)) takeText();
  });
  field.addEventListener("beforeinput", (event) => {
    const name = { insertLineBreak: "{enter}", deleteContentBackward: "{backspace}" }[
      event.inputType
    ];
    if (!name || event.isComposing) return;
    event.preventDefault();
    press(name);
  });
}

/**
 * Adds the characters to the control keys that `root` has, and makes them all work.
 * @param {HTMLElement} root
 * @param {boolean} hasLetters
 * @param {Press} press
 */
export function buildKeyboard(root, hasLetters, press) {
  const shift = findAs(root, ".shift", HTMLButtonElement);
  const rows = root.querySelectorAll(".row");
  ROWS.forEach((row, index) => {
    for (const [lower, upper] of row.split(" ")) {
      const key = create("button", { disabled: !hasLetters && /[A-Z]/.test(lower), tabIndex: -1 });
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
    if (keys) press(keys);
    setShift(key === shift && !isShifted);
  });
}
