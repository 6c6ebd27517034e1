// The tube: sharp strokes in the screen's own pixels, their glow, and a phosphor that persists.

import { contextOf } from "../dom.js";
import { BLANK } from "./picture.js";
import { loadFont, strokePicture } from "./strokes.js";

/** @import { GraphicView, Picture } from "./picture.js" */

/** The colours of a stroke and of its glow. */
const PHOSPHORS = {
  2250: { stroke: "#e4f1ff", glow: "#3f8cff" },
  3250: { stroke: "#d6ffdf", glow: "#19d957" },
};
/** A host stops the buffer to change it. A stop shorter than this is not shown, in milliseconds. */
const PERSISTENCE = 400;
/** The glow is a small copy of the strokes, blurred and stretched, and so costs little at any size. */
const GLOW = { side: 256, blurs: [0.8, 3.5] };
/** A phone that is zoomed right in would otherwise ask for more memory than it has. */
const MOST_PIXELS = 3072;

/** @param {string} terminal */
function phosphorOf(terminal) {
  return PHOSPHORS[terminal === "3250" ? 3250 : 2250];
}

export class Tube {
  #strokes;
  #glow;
  #phosphor;
  #picture = BLANK;
  #side = 0;
  #isDue = false;

  /**
   * @param {{strokes: HTMLCanvasElement, glow?: HTMLCanvasElement}} canvases
   * @param {string} terminal
   */
  constructor({ strokes, glow }, terminal) {
    this.#strokes = contextOf(strokes);
    this.#glow = glow && contextOf(Object.assign(glow, { width: GLOW.side, height: GLOW.side }));
    this.#phosphor = phosphorOf(terminal);
  }

  /** @param {number} side In the screen's own pixels. */
  resize(side) {
    this.#side = Math.min(Math.round(side), MOST_PIXELS);
    if (this.#side !== this.#strokes.canvas.width) this.show(this.#picture);
  }

  /**
   * Of the pictures that come between two of the browser's frames, only the last is drawn.
   * @param {Picture} picture
   */
  show(picture) {
    this.#picture = picture;
    if (this.#isDue) return;
    this.#isDue = true;
    // Without the characters' shapes, the vectors can still be shown.
    void loadFont()
      .catch(() => ({}))
      .then((font) => requestAnimationFrame(() => this.#draw(font)));
  }

  /** @param {import("./strokes.js").Font} font */
  #draw(font) {
    this.#isDue = false;
    const { canvas } = this.#strokes;
    if (this.#side === 0) return;
    if (canvas.width !== this.#side || canvas.height !== this.#side) {
      canvas.width = canvas.height = this.#side;
    }
    strokePicture(this.#strokes, this.#picture, font, this.#phosphor.stroke);
    if (this.#glow) drawGlow(this.#glow, canvas, this.#phosphor.glow);
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {HTMLCanvasElement} strokes
 * @param {string} colour
 */
function drawGlow(context, strokes, colour) {
  context.imageSmoothingQuality = "medium";
  context.globalCompositeOperation = "copy";
  context.drawImage(strokes, 0, 0, GLOW.side, GLOW.side);
  context.globalCompositeOperation = "lighter";
  for (const blur of GLOW.blurs) {
    context.filter = `blur(${blur}px)`;
    context.drawImage(context.canvas, 0, 0);
  }
  context.filter = "none";
  context.globalCompositeOperation = "source-in";
  context.fillStyle = colour;
  context.fillRect(0, 0, GLOW.side, GLOW.side);
}

/** Passes views on, and holds back one of a stopped buffer until it has stayed so. */
export class Persistence {
  #show;
  #timer = 0;
  #isLit = false;
  /** @type {GraphicView | undefined} */
  #newest;

  /** @param {(view: GraphicView) => void} show */
  constructor(show) {
    this.#show = show;
  }

  /** @param {GraphicView} view */
  show(view) {
    this.#newest = view;
    if (view.running || !this.#isLit) this.#pass();
    else this.#timer ||= setTimeout(() => this.#pass(), PERSISTENCE);
  }

  /** What has been held back is never shown. */
  forget() {
    clearTimeout(this.#timer);
    [this.#timer, this.#isLit] = [0, false];
  }

  #pass() {
    this.forget();
    if (!this.#newest) return;
    this.#isLit = this.#newest.running;
    this.#show(this.#newest);
  }
}
