// What every station has around its family's screen and keys: status, warnings, tools and a name.

import { listenToPaste, offerCopyAndPaste } from "./clipboard.js";
import { announce, fillSlots, find, findAs, instantiate, setStatus, setText } from "./dom.js";
import { familyOf } from "./families.js";
import { buildKeyboard, listenToKeyboard } from "./keyboard.js";

/** @import { View } from "./api.js" */
/** @import { Frame } from "./families.js" */
/** @import { Lease, Operator } from "./live.js" */
/** @import { Context } from "./main.js" */

/** @typedef {Pick<Frame, "send" | "sendIfLeased"> & {showPresence: () => void}} Input */

export class Cabinet {
  #root;
  #terminal;
  #removed = new AbortController();
  #isLeased = false;

  /**
   * @param {Context} context
   * @param {{kind?: string, terminal: string}} machine
   * @param {Input} input
   * @param {{isKiosk?: boolean, offersSignIn?: boolean}} options
   */
  constructor({ mount }, { kind, terminal }, input, { isKiosk, offersSignIn }) {
    const { signal } = this.#removed;
    const family = familyOf(kind);
    const root = mount("station");
    root.classList.add(family.name);
    fillSlots(root, instantiate(family.name));
    if (isKiosk) {
      document.title = `IBM ${terminal}`;
      for (const extra of root.querySelectorAll(".tools, .help")) extra.remove();
    }
    const signIn = findAs(root, ".sign-in", HTMLAnchorElement);
    if (offersSignIn) Object.assign(signIn, { hidden: false, href: `login${location.hash}` });

    const field = findAs(root, "textarea", HTMLTextAreaElement);
    field.ariaLabel = `Type at the ${terminal}`;
    const send = listenToKeyboard(field, family.layout, input.send, signal);
    buildKeyboard(find(root, ".keyboard"), family.layout, send);
    listenToPaste(send, signal);
    find(root, ".face").addEventListener("click", input.showPresence);
    // On a phone the focus brings up a second keyboard, so there it waits to be asked for.
    if (matchMedia("(pointer: fine)").matches) field.focus({ preventScroll: true });

    /** Such as `2260`. */
    this.name = terminal;
    this.#root = root;
    this.#terminal = family.attach({
      root,
      terminal,
      send,
      sendIfLeased: input.sendIfLeased,
      focus: () => this.#isLeased && field.focus({ preventScroll: true }),
      showStatus: (view) => setStatus(find(root, ".status"), view),
      signal,
    });
    if (!isKiosk) offerCopyAndPaste(find(root, ".tools"), this.#terminal, send, signal);
  }

  remove() {
    this.#removed.abort();
  }

  /** @param {Lease} lease */
  begin(lease) {
    this.#isLeased = true;
    setText(find(this.#root, "h1"), lease.id);
    this.#terminal.begin(lease);
  }

  /** @param {View} view */
  show(view) {
    this.#terminal.show(view);
  }

  /**
   * Says why there is no display.
   * @param {string} status
   * @param {string} message
   */
  showInstead(status, message) {
    this.#isLeased = false;
    this.#terminal.showMessage(message);
    announce("");
    setStatus(find(this.#root, ".status"), { status, message });
    setText(find(this.#root, "h1"), "Display");
    this.showOperator({ others: 0, held: 0 });
  }

  /** @param {Omit<Operator, "id">} operator */
  showOperator({ others, held, warning = "" }) {
    const remarks = [
      held > 0 && `Keys typed ahead: ${held}. They wait for the host.`,
      others > 0 && `Shared with ${others} other operator${others === 1 ? "" : "s"}.`,
    ];
    setText(find(this.#root, ".remarks"), remarks.filter(Boolean).join(" "));
    // A screen reader is told once, and not at every second of the countdown.
    const shown = find(this.#root, ".warning");
    if (warning && !shown.textContent) announce(warning);
    setText(shown, warning);
  }
}
