// What a 2250 shows. Places are in the buffer's units, 0 to 4095 from the lower left.

/** @import { View } from "../api.js" */

/**
 * @typedef {{x: number, y: number}} Place
 * @typedef {Place & {large: boolean}} Cell The centre of a character.
 * @typedef {Cell & {text: string}} Run Characters on one line, from the centre of the first.
 *
 * @typedef {object} Picture
 * @property {[x0: number, y0: number, x1: number, y1: number][]} vectors
 * @property {[x: number, y: number][]} points
 * @property {Run[]} text
 * @property {Cell[]} cursors
 * @property {number} [room] How many characters fit at the cursor.
 * @property {number} [writes] How often the host has written.
 *
 * @typedef {View & Picture & {running: boolean, lamps: number[], alarms: number,
 *   writes: number}} GraphicView
 */

export const SIDE = 4096;
export const RASTER_UNIT = 4;
/** The glass beyond each edge, where half of an outermost character lies. */
export const MARGIN = 150;
export const GLASS = SIDE + 2 * MARGIN;

/** @type {Picture} */
export const BLANK = { vectors: [], points: [], text: [], cursors: [] };

/** @param {{large: boolean}} cell */
export const scaleOf = ({ large }) => (large ? 1.5 : 1);

/**
 * From one character's centre to the next.
 * @param {{large: boolean}} cell
 */
export const stepOf = (cell) => 56 * scaleOf(cell);

/**
 * The nearest place that the screen has.
 * @param {Place} place
 */
export function onScreen({ x, y }) {
  const limit = (/** @type {number} */ it) => Math.min(Math.max(Math.round(it), 0), SIDE - 1);
  return { x: limit(x), y: limit(y) };
}

/**
 * Lays an element's top left corner over a place on the glass.
 * @param {HTMLElement} element
 * @param {Place} place
 */
export function position(element, { x, y }) {
  element.style.left = `${((MARGIN + x) / GLASS) * 100}%`;
  element.style.top = `${((MARGIN + SIDE - y) / GLASS) * 100}%`;
}

/**
 * The text in reading order, with the runs that are level with each other joined.
 * @param {Picture} picture
 */
export function linesOf({ text }) {
  /** @type {Run[]} */
  const lines = [];
  for (const run of inReadingOrder(text)) {
    const line = lines.at(-1);
    if (line?.y === run.y) {
      const column = Math.round((run.x - line.x) / stepOf(line));
      line.text = `${line.text.padEnd(column - 1)} ${run.text}`;
    } else {
      lines.push({ ...run });
    }
  }
  return lines;
}

/**
 * Each word, in reading order.
 * @param {Picture} picture
 * @returns {Run[]}
 */
export function wordsOf({ text }) {
  const words = text.flatMap((run) =>
    [...run.text.matchAll(/\S+/g)].map((word) => ({
      ...run,
      x: run.x + word.index * stepOf(run),
      text: word[0],
    })),
  );
  return inReadingOrder(words);
}

/** @param {Run[]} runs */
function inReadingOrder(runs) {
  return [...runs].sort((a, b) => b.y - a.y || a.x - b.x);
}

/**
 * The page's own words as a picture, a sentence to a line where it fits.
 * @param {string} message
 * @returns {Picture}
 */
export function pictureOf(message) {
  const sentences = message.toUpperCase().split(/(?<=[.:])\s/);
  const lines = sentences.flatMap((it) => it.match(/\S.{0,42}(?=\s|$)|\S{1,43}/g) ?? []);
  const text = lines.map((text, row) => ({
    x: SIDE / 2 - ((text.length - 1) / 2) * stepOf({ large: true }),
    y: SIDE / 2 + ((lines.length - 1) / 2 - row) * 200,
    large: true,
    text,
  }));
  return { ...BLANK, text };
}
