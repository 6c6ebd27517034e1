// A 2260 to type at: for staff with its tools, and as a kiosk with nothing else.

import { listenToPaste, offerCopyAndPaste } from "./clipboard.js";
import { find, findAs, notify, setStatus, setText } from "./dom.js";
import { buildKeyboard, fitKeyboard, listenToKeyboard } from "./keyboard.js";
import { ResumeKey } from "./resume.js";
import { Screen } from "./screen.js";
import { phosphorOf } from "./tube.js";

/** @import { Lease, Operator, Typed } from "./live.js" */
/** @import { Context, Part } from "./main.js" */

/**
 * @typedef {object} Options
 * @property {string} [display] Any spelling of its id. Without one, the first that is free.
 * @property {boolean} [isKiosk]
 * @property {boolean} [offersSignIn]
 */

/**
 * @param {Context} context
 * @param {Options} options
 * @returns {Part}
 */
export function showDisplay({ mount, live, signal }, { display, isKiosk, offersSignIn }) {
  const root = mount("display");
  const screen = new Screen(root, signal);
  const resumeKey = new ResumeKey(display);
  /** @type {"asking" | "waiting" | "leased" | "ended"} */
  let state = "asking";
  let id = "";

  const ask = () => {
    state = "asking";
    live.send({ lease: { display, resume: resumeKey.get() } });
  };
  /** Without a display, any key or touch only shows that somebody is there. */
  const showPresence = () => {
    if (state === "ended") ask();
    if (state !== "leased") live.send({ keys: "" });
  };
  /** @param {Typed} typed */
  const send = (typed) => {
    if (state === "waiting" || state === "ended") showPresence();
    else if (!live.send(typed)) notify("Not connected: nothing was typed.");
  };
  /** @param {string} message */
  const showInstead = (message) => {
    screen.showMessage(message);
    setStatus(find(root, ".status"), { status: state, message });
    setText(find(root, "h1"), "Display");
    showOperator(root, screen, { id, others: 0, held: 0 });
  };

  const field = findAs(root, "textarea", HTMLTextAreaElement);
  const sendInOrder = listenToKeyboard(field, send, signal);
  buildKeyboard(find(root, ".keyboard"), sendInOrder);
  listenToPaste(sendInOrder, signal);
  // On a phone the focus brings up a second keyboard, so there it waits for a tap on the glass.
  if (matchMedia("(pointer: fine)").matches) field.focus({ preventScroll: true });
  find(root, ".glass").addEventListener("click", () => {
    if (state === "waiting" || state === "ended") showPresence();
    else if (!getSelection()?.toString()) field.focus({ preventScroll: true });
  });
  if (isKiosk) {
    for (const extra of root.querySelectorAll(".tools, .help")) extra.remove();
  } else {
    offerCopyAndPaste(find(root, ".tools"), screen, sendInOrder, signal);
    offerMagnifier(root, screen);
  }
  const signIn = findAs(root, ".sign-in", HTMLAnchorElement);
  if (offersSignIn) Object.assign(signIn, { hidden: false, href: `login${location.hash}` });

  ask();
  return {
    onView(view) {
      if (state !== "leased" || view.id !== id || view.kind !== "display") return;
      screen.show(view);
      setStatus(find(root, ".status"), view);
    },
    onReport(report) {
      if (report.type === "leased") {
        [state, id] = ["leased", report.id];
        if (isKiosk) resumeKey.keep(report.resume);
        showLease(root, screen, report);
      } else if (report.type === "seat" && state === "leased") {
        showOperator(root, screen, report);
      } else if (report.type === "waiting") {
        state = "waiting";
        showInstead(report.message);
      } else if (report.type === "ended") {
        state = "ended";
        resumeKey.forget();
        showInstead(`${report.message} Press a key to begin.`);
      } else if (report.type === "notice" && state === "asking") {
        showInstead(report.message);
      }
    },
  };
}

/**
 * @param {HTMLElement} root
 * @param {Screen} screen
 * @param {Lease} lease
 */
function showLease(root, screen, lease) {
  root.dataset.phosphor = phosphorOf(lease);
  root.dataset.cursor = lease.cursor;
  setText(find(root, "h1"), lease.id);
  fitKeyboard(find(root, ".keyboard"), lease.keyboard);
  find(root, "#hint").hidden = lease.keyboard === "none";
  screen.setTube(lease);
}

/**
 * @param {HTMLElement} root
 * @param {Screen} screen
 * @param {Operator} operator
 */
function showOperator(root, screen, { others, held, warning = "" }) {
  const remarks = [
    held > 0 && `Keys typed ahead: ${held}. They wait for the host.`,
    others > 0 && `Shared with ${others} other operator${others === 1 ? "" : "s"}.`,
  ];
  setText(find(root, ".remarks"), remarks.filter(Boolean).join(" "));
  // A screen reader is told once, and not at every second of the countdown.
  const shown = find(root, ".warning");
  if (warning && !shown.textContent) screen.announce(warning);
  setText(shown, warning);
}

/**
 * @param {HTMLElement} root
 * @param {Screen} screen
 */
function offerMagnifier(root, screen) {
  const button = find(root, ".magnify");
  button.addEventListener("click", () => {
    const isOn = button.ariaPressed !== "true";
    button.ariaPressed = String(isOn);
    screen.magnify(isOn);
  });
}
