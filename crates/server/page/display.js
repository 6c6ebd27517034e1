// A seat at a 2260.

import { find, findAs, notify, setStatus, setText } from "./dom.js";
import { buildKeyboard, listenToKeyboard } from "./keyboard.js";
import { Screen } from "./screen.js";
import { phosphorOf } from "./tube.js";

/** @import { Station } from "./api.js" */
/** @import { Part, Stage } from "./main.js" */

/** Several screens' worth, and well within what the socket takes. */
const LONGEST_PASTE = 4096;
/** Below this many pixels, 80 columns cannot be read. */
const NARROW = 600;

/**
 * @param {Stage} stage
 * @param {Station} station
 * @returns {Part}
 */
export function showDisplay({ mount, live, signal }, station) {
  const root = mount("display");
  const { unit } = station;
  root.dataset.phosphor = phosphorOf(unit);
  root.dataset.cursor = unit.cursor;
  setText(find(root, "h1"), station.id);
  const screen = new Screen(root, unit, signal);

  /** @param {{keys: string} | {paste: string}} typed */
  const send = (typed) => live.send(typed) || notify("Not connected: nothing was typed.");
  /** @param {string} keys */
  const press = (keys) => send({ keys });
  /** @param {string} text */
  const paste = (text) =>
    text.length > LONGEST_PASTE
      ? notify("Nothing was pasted: it does not fit on the screen.")
      : send({ paste: text });

  const field = findAs(root, "textarea", HTMLTextAreaElement);
  const keyboard = unit.keyboards[unit.stations.indexOf(station)];
  find(root, ".keyboard").hidden = keyboard === "none";
  buildKeyboard(find(root, ".keyboard"), keyboard === "alphameric", press);
  listenToKeyboard(field, press, signal);
  shareClipboard(root, screen, paste, signal);
  offerMagnifier(root, unit.model === 3 && innerWidth < NARROW);

  // On a phone the focus brings up a second keyboard, so there it waits for a tap on the glass.
  if (matchMedia("(pointer: fine)").matches) field.focus({ preventScroll: true });
  find(root, ".glass").addEventListener("click", () => {
    if (!hasSelection()) field.focus({ preventScroll: true });
  });

  live.send({ sit: station.id });
  live.send({ watch: [station.id] });
  return {
    onView(view) {
      if (view.id !== station.id || view.kind !== "display") return;
      screen.show(view);
      setStatus(find(root, ".status"), view);
    },
    onSeat({ id, others, held }) {
      if (id !== station.id) return;
      const remarks = [
        held > 0 && `Keys typed ahead: ${held}. They wait for the host.`,
        others > 0 && `Shared with ${others} other operator${others === 1 ? "" : "s"}.`,
      ];
      setText(find(root, ".seat"), remarks.filter(Boolean).join(" "));
    },
  };
}

function hasSelection() {
  return Boolean(getSelection()?.toString());
}

/**
 * @param {HTMLElement} root
 * @param {Screen} screen
 * @param {(text: string) => void} paste
 * @param {AbortSignal} signal
 */
function shareClipboard(root, screen, paste, signal) {
  /** @param {ClipboardEvent} event */
  const onPaste = (event) => {
    event.preventDefault();
    paste(event.clipboardData?.getData("text/plain") ?? "");
  };
  /** @param {ClipboardEvent} event */
  const onCopy = (event) => {
    if (hasSelection()) return;
    event.preventDefault();
    event.clipboardData?.setData("text/plain", screen.text);
  };
  document.addEventListener("paste", onPaste, { signal });
  document.addEventListener("copy", onCopy, { signal });

  // A page that is not on HTTPS or loopback has no `navigator.clipboard`.
  find(root, ".copy").addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(screen.text);
      notify("The screen has been copied.");
    } catch {
      notify("The browser will not let this button copy: select the text, and copy that.");
    }
  });
  find(root, ".paste").addEventListener("click", async () => {
    try {
      paste(await navigator.clipboard.readText());
    } catch {
      notify("The browser will not let this button paste: use the keyboard's paste.");
    }
  });
  find(root, ".tools").addEventListener("mousedown", (event) => event.preventDefault());
}

/**
 * @param {HTMLElement} root
 * @param {boolean} isOnAtFirst
 */
function offerMagnifier(root, isOnAtFirst) {
  const button = find(root, ".magnify");
  /** @param {boolean} isOn */
  const magnify = (isOn) => {
    button.ariaPressed = String(isOn);
    root.classList.toggle("magnified", isOn);
  };
  magnify(isOnAtFirst);
  button.addEventListener("click", () => magnify(button.ariaPressed !== "true"));
}
