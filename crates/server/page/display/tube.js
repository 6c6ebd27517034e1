// Draws a display's characters and cursor on a canvas, dot by dot, in whole device pixels.

import { contextOf } from "../dom.js";
import { GLYPHS, GLYPH_HEIGHT, GLYPH_WIDTH } from "./glyphs.js";

/** @import { Unit } from "../api.js" */
/** @import { Dot } from "./glyphs.js" */

/**
 * @typedef {Pick<Unit, "model" | "cursor">} Tube
 * @typedef {{row: number, column: number}} Position
 * @typedef {{rows: string[], cursor?: Position}} Picture
 *
 * Where the characters are, in the canvas's pixels.
 * @typedef {object} Grid
 * @property {number} left
 * @property {number} top
 * @property {number} cellWidth
 * @property {number} cellHeight
 */

const PHOSPHORS = { yellow: "#ffdf4f", "blue-white": "#d5ebff" };
const END_OF_MESSAGE = "▬";

/**
 * The nondestructive cursor: a short upright bar below the line, just left of the next position.
 * @type {Dot[]}
 */
const BAR = [7.2, 7.7, 8.2, 8.7, 9.2].map((y) => [-1, y]);
/** A sprite has room for the bar, and a margin for the edges of round dots. */
const SPRITE = { left: 2, top: 1, width: GLYPH_WIDTH + 3, height: GLYPH_HEIGHT + 5 };

/** Thumbnails share their sprites. A resize makes new ones, so only the latest few sets are kept. */
const MOST_FONTS = 12;
/** @type {Map<string, Font>} */
const fonts = new Map();

/** @param {Tube} tube */
export function phosphorOf(tube) {
  return tube.model === 3 ? "yellow" : "blue-white";
}

/** The glyphs at one size and in one colour. */
class Font {
  /** @type {Map<Dot[], HTMLCanvasElement>} */
  #sprites = new Map();

  /**
   * @param {Grid} grid
   * @param {string} colour
   */
  constructor({ cellWidth, cellHeight }, colour) {
    this.colour = colour;
    this.pitchX = snap(Math.min(cellWidth / 6.3, cellHeight / 10));
    this.pitchY = snap(Math.min(cellHeight / 11, this.pitchX * 1.5));
    this.offsetX = Math.round((cellWidth - GLYPH_WIDTH * this.pitchX) / 2);
    this.offsetY = Math.round((cellHeight - (GLYPH_HEIGHT + 1) * this.pitchY) / 2);
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Dot[]} dots
   * @param {number} left
   * @param {number} top
   */
  draw(context, dots, left, top) {
    if (dots.length === 0) return;
    const sprite = this.#sprites.get(dots) ?? this.#makeSprite(dots);
    const x = left + this.offsetX - Math.round(SPRITE.left * this.pitchX);
    context.drawImage(sprite, x, top + this.offsetY - Math.round(SPRITE.top * this.pitchY));
  }

  /** @param {Dot[]} dots */
  #makeSprite(dots) {
    const { pitchX, pitchY } = this;
    const sprite = document.createElement("canvas");
    sprite.width = Math.ceil(SPRITE.width * pitchX);
    sprite.height = Math.ceil(SPRITE.height * pitchY);
    const context = contextOf(sprite);
    context.fillStyle = this.colour;
    // Small dots must overlap to be read; large ones look best apart.
    const radius = (/** @type {number} */ pitch) => Math.max(pitch * 0.47, 1.25);
    for (const [x, y] of dots) {
      const centreX = (SPRITE.left + x + 0.5) * pitchX;
      const centreY = (SPRITE.top + y + 0.5) * pitchY;
      context.beginPath();
      context.ellipse(centreX, centreY, radius(pitchX), radius(pitchY), 0, 0, 2 * Math.PI);
      context.fill();
    }
    this.#sprites.set(dots, sprite);
    return sprite;
  }
}

/**
 * A whole number of pixels, if one is near.
 * @param {number} pitch
 */
function snap(pitch) {
  return Math.abs(Math.round(pitch) - pitch) < pitch * 0.12 ? Math.round(pitch) : pitch;
}

/**
 * @param {Grid} grid
 * @param {string} colour
 */
function fontFor(grid, colour) {
  const key = `${grid.cellWidth} ${grid.cellHeight} ${colour}`;
  if (fonts.size > MOST_FONTS) fonts.clear();
  const font = fonts.get(key) ?? new Font(grid, colour);
  fonts.set(key, font);
  return font;
}

/**
 * Fills `canvas` at its present size.
 * @param {HTMLCanvasElement} canvas
 * @param {Picture} view
 * @param {Tube} tube
 * @returns {Grid}
 */
export function drawTube(canvas, view, tube) {
  const [columns, rows] = [view.rows[0].length, view.rows.length];
  // Half a position is spare at each side, for a cursor in the first column.
  const cellWidth = Math.max(1, Math.floor(canvas.width / (columns + 1)));
  const cellHeight = Math.max(1, Math.floor(canvas.height / (rows + 0.25)));
  const left = Math.round((canvas.width - columns * cellWidth) / 2);
  const top = Math.round((canvas.height - rows * cellHeight) / 2);
  const grid = { left, top, cellWidth, cellHeight };

  const context = contextOf(canvas);
  const font = fontFor(grid, PHOSPHORS[phosphorOf(tube)]);
  /** @type {(dots: Dot[] | undefined, row: number, column: number) => void} */
  const put = (dots, row, column) =>
    font.draw(context, dots ?? [], left + column * cellWidth, top + row * cellHeight);

  context.clearRect(0, 0, canvas.width, canvas.height);
  view.rows.forEach((text, row) => {
    [...text].forEach((character, column) => put(GLYPHS.get(character), row, column));
  });
  const cursor = tube.cursor === "destructive" ? GLYPHS.get(END_OF_MESSAGE) : BAR;
  if (view.cursor) put(cursor, view.cursor.row - 1, view.cursor.column - 1);
  return grid;
}
