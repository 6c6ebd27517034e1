// Copying a screen, and pasting at it.

import { find, notify } from "./dom.js";

/** @import { Send } from "./keyboard.js" */
/** @import { Terminal } from "./families.js" */

/** Several screens' worth, and well within what the socket takes. */
const LONGEST_PASTE = 4096;

/**
 * @param {Send} send
 * @param {string} text
 */
function paste(send, text) {
  if (text.length > LONGEST_PASTE) notify("Nothing was pasted: it does not fit on the screen.");
  else send({ paste: text });
}

/**
 * @param {Send} send
 * @param {AbortSignal} signal
 */
export function listenToPaste(send, signal) {
  /** @param {ClipboardEvent} event */
  const onPaste = (event) => {
    event.preventDefault();
    paste(send, event.clipboardData?.getData("text/plain") ?? "");
  };
  document.addEventListener("paste", onPaste, { signal });
}

/**
 * Not for a kiosk, whose clipboard would pass a screen from one visitor to the next.
 * @param {HTMLElement} tools
 * @param {Terminal} terminal
 * @param {Send} send
 * @param {AbortSignal} signal
 */
export function offerCopyAndPaste(tools, terminal, send, signal) {
  /** @param {ClipboardEvent} event */
  const onCopy = (event) => {
    if (getSelection()?.toString()) return;
    event.preventDefault();
    event.clipboardData?.setData("text/plain", terminal.text());
  };
  document.addEventListener("copy", onCopy, { signal });

  // A page that is not on HTTPS or loopback has no `navigator.clipboard`.
  find(tools, ".copy").addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(terminal.text());
      notify("The screen has been copied.");
    } catch {
      notify("The browser will not let this button copy: select the text, and copy that.");
    }
  });
  find(tools, ".paste").addEventListener("click", async () => {
    try {
      paste(send, await navigator.clipboard.readText());
    } catch {
      notify("The browser will not let this button paste: use the keyboard's paste.");
    }
  });
  tools.addEventListener("mousedown", (event) => event.preventDefault());
}
