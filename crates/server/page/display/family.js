// The 2848's stations: the 2260, and the 1053 that prints for it.

import { create, find } from "../dom.js";
import { LAYOUT, fitKeyboard } from "./keys.js";
import { showPrinter } from "./printer.js";
import { Screen } from "./screen.js";
import { drawTube, phosphorOf } from "./tube.js";

/** @import { Station, View } from "../api.js" */
/** @import { Family, Frame, Terminal } from "../families.js" */
/** @import { DisplayView } from "./screen.js" */

/** A thumbnail is drawn at a size that shows each dot, and the browser shrinks it. */
const THUMBNAIL = { width: 729, height: 330 };

/** @type {Family} */
export const display = {
  name: "display",
  kinds: {
    display: { name: "Display", thumbnail: screenThumbnail },
    printer: { name: "Printer", thumbnail: paperThumbnail, show: showPrinter },
  },
  briefly: {
    "no-keyboard": "No keyboard",
    "no-start": "No START",
    "waiting-for-poll": "Waiting for a poll",
    "waiting-for-printer": "Waiting to print",
    "locked-by-host": "Locked",
    busy: "Printing",
    "not-ready": "Not ready",
  },
  unitName: () => "2848",
  describe: (_, { model, cursor }) => [`2848 model ${model}`, `${cursor} cursor`],
  layout: LAYOUT,
  attach,
};

/**
 * @param {Frame} frame
 * @returns {Terminal}
 */
function attach({ root, focus, showStatus, signal }) {
  const screen = new Screen(root, signal);
  find(root, ".glass").addEventListener("click", () => {
    if (!getSelection()?.toString()) focus();
  });
  const magnify = root.querySelector(".magnify");
  magnify?.addEventListener("click", () => {
    const isOn = magnify.ariaPressed !== "true";
    magnify.ariaPressed = String(isOn);
    screen.magnify(isOn);
  });

  return {
    begin(lease) {
      root.dataset.phosphor = phosphorOf(lease);
      root.dataset.cursor = lease.cursor;
      fitKeyboard(find(root, ".keyboard"), lease.keyboard);
      find(root, "#hint").hidden = lease.keyboard === "none";
      screen.setTube(lease);
    },
    /** @param {DisplayView} view */
    show(view) {
      screen.show(view);
      showStatus(view);
    },
    showMessage: (message) => screen.showMessage(message),
    text: () => screen.text,
  };
}

/**
 * @param {HTMLElement} picture
 * @param {Station} station
 */
function screenThumbnail(picture, { unit }) {
  const canvas = create("canvas", THUMBNAIL);
  picture.dataset.phosphor = phosphorOf(unit);
  return {
    /** @param {DisplayView} view */
    show(view) {
      drawTube(canvas, view, unit);
      picture.replaceChildren(canvas);
    },
  };
}

/** @param {HTMLElement} picture */
function paperThumbnail(picture) {
  return {
    /** @param {View} view */
    show: ({ rows }) => picture.replaceChildren(create("pre", { textContent: rows.join("\n") })),
  };
}
