// Strokes a picture on a canvas. The characters' shapes are the daemon's, as in its SVG.

import { request } from "../api.js";
import { GLASS, MARGIN, SIDE, scaleOf, stepOf } from "./picture.js";

/** @import { Cell, Picture } from "./picture.js" */

/**
 * @typedef {[x: number, y: number][][]} Shape Lines through places from a character's centre.
 * @typedef {Record<string, Shape | undefined>} Font
 */

/** The width of the beam in the buffer's units, and in basic characters, which it would clog. */
const BEAM = { wide: 9, narrow: 6.5 };
/** @type {Shape} */
const CURSOR = [
  [
    [-22, -39],
    [22, -39],
  ],
];

/** @type {Promise<Font> | undefined} */
let font;

/** It is asked for once, or again after a failure. */
export function loadFont() {
  font ??= request("page/graphic/font.json").then((response) => response.json());
  font.catch(() => (font = undefined));
  return font;
}

/**
 * Fills a square canvas at its present size.
 * @param {CanvasRenderingContext2D} context
 * @param {Picture} picture
 * @param {Font} font
 * @param {string} colour
 */
export function strokePicture(context, { vectors, points, text, cursors }, font, colour) {
  const { width } = context.canvas;
  const scale = width / GLASS;
  context.resetTransform();
  context.clearRect(0, 0, width, width);
  context.setTransform(scale, 0, 0, -scale, MARGIN * scale, (MARGIN + SIDE) * scale);
  context.strokeStyle = context.fillStyle = colour;
  const setBeam = (/** @type {boolean} */ isWide) => {
    context.lineWidth = Math.max(isWide ? BEAM.wide : BEAM.narrow, 1 / scale);
  };

  setBeam(true);
  context.lineCap = "square";
  strokeVectors(context, vectors);
  for (const [x, y] of points) dot(context, x, y);

  context.lineCap = context.lineJoin = "round";
  for (const run of text) {
    setBeam(run.large);
    [...run.text].forEach((character, index) => {
      strokeShape(context, font[character], { ...run, x: run.x + index * stepOf(run) });
    });
  }
  for (const cell of cursors) strokeShape(context, CURSOR, cell);
}

/**
 * Each has a path of its own: a path of several takes up to twice as long for each of them.
 * @param {CanvasRenderingContext2D} context
 * @param {Picture["vectors"]} vectors
 */
function strokeVectors(context, vectors) {
  for (const [x0, y0, x1, y1] of vectors) {
    if (x0 === x1 && y0 === y1) dot(context, x0, y0);
    context.beginPath();
    context.moveTo(x0, y0);
    context.lineTo(x1, y1);
    context.stroke();
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {number} x
 * @param {number} y
 */
function dot(context, x, y) {
  const side = context.lineWidth * 1.1;
  context.fillRect(x - side / 2, y - side / 2, side, side);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Shape | undefined} shape
 * @param {Cell} cell
 */
function strokeShape(context, shape, cell) {
  if (!shape?.length) return;
  const scale = scaleOf(cell);
  context.beginPath();
  for (const line of shape) {
    context.moveTo(cell.x + line[0][0] * scale, cell.y + line[0][1] * scale);
    for (const [x, y] of line.slice(1)) context.lineTo(cell.x + x * scale, cell.y + y * scale);
  }
  context.stroke();
}
