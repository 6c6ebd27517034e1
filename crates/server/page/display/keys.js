// The 2260's keyboard.

/** @import { Layout } from "../keyboard.js" */

/** @type {Layout} */
export const LAYOUT = {
  rows: [
    "1= 2< 3; 4: 5% 6' 7> 8* 9( 0) -_ &+",
    "Q W E R T Y U I O P @¬",
    "A S D F G H J K L $| #?",
    "Z X C V B N M , . /",
  ],
  controls: new Map([
    ["Enter", "{enter}"],
    ["F1", "{start}"],
    ["Home", "{start}"],
    ["F2", "{erase}"],
    ["F3", "{newline}"],
    ["Shift+Enter", "{newline}"],
    ["F4", "{print}"],
    ["Backspace", "{backspace}"],
    ["Delete", " {backspace}"],
    ["ArrowUp", "{up}"],
    ["ArrowDown", "{down}"],
    ["ArrowLeft", "{left}"],
    ["ArrowRight", "{right}"],
  ]),
  // Held down, these would send message after message, or print page after page.
  onceOnly: ["{enter}", "{print}"],
};

/**
 * Leaves the keys that this kind of keyboard has.
 * @param {HTMLElement} root
 * @param {string} kind
 */
export function fitKeyboard(root, kind) {
  root.hidden = kind === "none";
  for (const key of root.querySelectorAll("button")) {
    key.disabled = kind === "numeric" && /^[A-Z]$/.test(key.dataset.keys ?? "");
  }
}
