// The 2250's two keyboards: the alphameric one, and the 32 function keys with their lamps.

import { create, find } from "../dom.js";

/** @import { Frame } from "../families.js" */
/** @import { Layout } from "../keyboard.js" */

const FUNCTION_KEYS = 32;
/** F11 and F12 are the browser's. */
const ON_A_REAL_KEYBOARD = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

/** @type {Layout} */
export const LAYOUT = {
  rows: [
    "1= 2< 3; 4: 5% 6' 7> 8* 9( 0) -_ &+",
    "Q W E R T Y U I O P @¢",
    'A S D F G H J K L $! #"',
    "Z X C V B N M ,| .¬ /?",
  ],
  controls: new Map([
    ["Enter", "{end}"],
    ["Escape", "{cancel}"],
    ["ArrowDown", "{jump}"],
    ["ArrowRight", "{advance}"],
    ["ArrowLeft", "{backspace}"],
    ["Backspace", "{backspace}"],
    ["Delete", " {backspace}"],
    ...ON_A_REAL_KEYBOARD.map((key) => /** @type {const} */ ([`F${key}`, `{pf${key}}`])),
  ]),
  onceOnly: ["{end}", "{cancel}"],
};

export class Keys {
  #keyboard;
  #letters;
  #functionKeys;
  /** @type {string | undefined} */
  #lamps;

  /** @param {Frame} frame */
  constructor({ root, focus }) {
    this.#keyboard = find(root, ".keyboard");
    this.#functionKeys = Array.from({ length: FUNCTION_KEYS }, (_, number) => makeKey(number));
    const panel = find(root, ".function-keys");
    panel.append(...this.#functionKeys);
    panel.addEventListener("keydown", (event) => this.#moveFocus(event));
    this.#letters = find(root, ".letters");
    this.#letters.addEventListener("click", () => {
      this.#showLetters(this.#letters.ariaPressed !== "true");
    });
    find(root, ".own-keyboard").addEventListener("click", focus);
  }

  /**
   * A phone has room for one keyboard, and turns to the function keys while some are lit.
   * @param {number[]} lamps
   */
  light(lamps) {
    if (String(lamps) === this.#lamps) return;
    this.#lamps = String(lamps);
    this.#functionKeys.forEach((key, number) => {
      const isLit = key.classList.toggle("lit", lamps.includes(number));
      key.ariaLabel = `Function key ${number}${isLit ? ", lit" : ""}`;
    });
    this.#showLetters(lamps.length === 0);
  }

  /** @param {boolean} isOn */
  #showLetters(isOn) {
    this.#letters.ariaPressed = String(isOn);
    this.#keyboard.classList.toggle("with-letters", isOn);
  }

  /**
   * The 32 keys are one stop for Tab, and the arrows go from one to the next.
   * @param {KeyboardEvent} event
   */
  #moveFocus(event) {
    const onward = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
    if (!onward) return;
    event.preventDefault();
    event.stopPropagation();
    const from = this.#functionKeys.findIndex((key) => key === event.target);
    const next = this.#functionKeys.at((from + onward) % FUNCTION_KEYS);
    for (const key of this.#functionKeys) key.tabIndex = key === next ? 0 : -1;
    next?.focus();
  }
}

/** @param {number} number */
function makeKey(number) {
  const key = create("button", { textContent: String(number), tabIndex: number === 0 ? 0 : -1 });
  key.dataset.keys = `{pf${number}}`;
  return key;
}
