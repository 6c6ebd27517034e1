// The vector displays: the 2250, and its successor the 3250.

import { create, find, setText } from "../dom.js";
import { Alarm } from "./alarm.js";
import { Keys, LAYOUT } from "./keys.js";
import { Pen } from "./pen.js";
import { BLANK, pictureOf } from "./picture.js";
import { Screen } from "./screen.js";
import { Persistence, Tube } from "./tube.js";

/** @import { Line, Station } from "../api.js" */
/** @import { Family, Frame, Terminal } from "../families.js" */
/** @import { GraphicView, Picture } from "./picture.js" */

/** A thumbnail is drawn with this many pixels to a side, and the browser shrinks it. */
const THUMBNAIL = 600;

/** @type {Family} */
export const graphic = {
  name: "graphic",
  kinds: { graphic: { name: "Display", thumbnail } },
  briefly: {
    stopped: "Stopped",
    "waiting-for-host": "Waiting for the host",
    "locked-by-host": "Locked",
  },
  unitName,
  describe(line, { model }) {
    if (line.terminal === "3250") return ["3250"];
    return [model === 1 ? "2250 model 1" : "2250 model 3 on a 2840"];
  },
  layout: LAYOUT,
  attach,
};

/** @param {Line} line */
function unitName({ terminal, units }) {
  if (terminal === "3250") return "3255";
  return units[0]?.model === 1 ? "2250" : "2840";
}

/**
 * @param {Frame} frame
 * @returns {Terminal}
 */
function attach(frame) {
  const { root, terminal } = frame;
  root.dataset.terminal = terminal;
  setText(find(root, ".plate b"), terminal);
  const [screen, keys, alarm] = [new Screen(frame), new Keys(frame), new Alarm(frame)];
  const pen = new Pen(frame, screen);
  const persistence = new Persistence((view) => {
    screen.show(view);
    keys.light(view.lamps);
    frame.showStatus(view);
  });
  frame.signal.addEventListener("abort", () => persistence.forget());

  /** @param {Picture} picture */
  const startAfresh = (picture) => {
    persistence.forget();
    alarm.forget();
    pen.lift();
    keys.light([]);
    screen.show(picture);
  };
  return {
    begin({ model }) {
      const name = terminal === "3250" ? "Graphics Display" : `Display Unit Model ${model}`;
      setText(find(root, ".plate span"), name);
      startAfresh(BLANK);
    },
    /** @param {GraphicView} view */
    show(view) {
      alarm.show(view.alarms);
      persistence.show(view);
    },
    showMessage: (message) => startAfresh(pictureOf(message)),
    text: () => screen.text,
  };
}

/**
 * @param {HTMLElement} picture
 * @param {Station} station
 */
function thumbnail(picture, { line: { terminal } }) {
  const strokes = create("canvas");
  const tube = new Tube({ strokes }, terminal);
  tube.resize(THUMBNAIL);
  picture.dataset.terminal = terminal;
  picture.replaceChildren(strokes);
  return new Persistence((view) => tube.show(view));
}
