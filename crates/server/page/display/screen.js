// A display's glass: the dots, and over them the same rows as unseen text, to select or to be read out.

import { announce, create, find, findAs, setText } from "../dom.js";
import { drawTube } from "./tube.js";

/** @import { View } from "../api.js" */
/** @import { Picture, Position, Tube } from "./tube.js" */

/** @typedef {View & {cursor: Position}} DisplayView */

/** A character that is narrower than this many pixels is hard to read. */
const READABLE = 7.5;
/** Where 80 columns are too small, blank ones at the right are left off, down to one of these. */
const WIDTHS = [40, 48, 60];
/** The size of a message from the page itself. */
const MESSAGE = { columns: 40, rows: 8 };

export class Screen {
  #glass;
  #canvas;
  #twin;
  /** @type {Tube} */
  #tube = { model: 3, cursor: "nondestructive" };
  /** @type {Picture | undefined} */
  #view;

  /**
   * @param {HTMLElement} root
   * @param {AbortSignal} signal
   */
  constructor(root, signal) {
    this.#glass = find(root, ".glass");
    this.#canvas = findAs(root, "canvas", HTMLCanvasElement);
    this.#twin = find(root, ".twin");
    const observer = new ResizeObserver(() => this.#draw());
    observer.observe(this.#canvas);
    signal.addEventListener("abort", () => observer.disconnect());
    // Zooming changes the pixels and not always the size.
    addEventListener("resize", () => this.#draw(), { signal });
  }

  /** @param {Tube} tube */
  setTube(tube) {
    this.#tube = tube;
  }

  /** @param {boolean} isOn */
  magnify(isOn) {
    this.#glass.classList.toggle("magnified", isOn);
    // It scrolls then, which must be possible from a keyboard.
    if (isOn) this.#glass.tabIndex = 0;
    else this.#glass.removeAttribute("tabindex");
  }

  /** The rows, without the blanks at their ends. */
  get text() {
    return (this.#view?.rows ?? [])
      .map((row) => row.trimEnd())
      .join("\n")
      .trimEnd();
  }

  /** @param {DisplayView} view */
  show(view) {
    const changed = view.rows.filter((row, index) => row !== this.#view?.rows[index]);
    const isTyping = changed.length === 1 && changed[0] === view.rows[view.cursor.row - 1];
    if (changed.length > 0 && !isTyping) announce(changed.map((row) => row.trim()).join("\n"));
    this.#replace(view);
  }

  /**
   * Shows the page's own words in place of a display's, a sentence to a row where it fits.
   * @param {string} message
   */
  showMessage(message) {
    const { columns, rows } = MESSAGE;
    const wrap = new RegExp(`\\S.{0,${columns - 2}}(?=\\s|$)|\\S{1,${columns}}`, "g");
    const sentences = message
      .toUpperCase()
      .replaceAll('"', "'")
      .split(/(?<=[.:])\s/);
    const lines = sentences.flatMap((sentence) => sentence.match(wrap) ?? []);
    const top = Math.max(0, Math.floor((rows - lines.length) / 2));
    const centred = (line = "") => line.padStart((columns + line.length) / 2).padEnd(columns);
    this.#replace({ rows: Array.from({ length: rows }, (_, row) => centred(lines[row - top])) });
  }

  /** @param {Picture} view */
  #replace(view) {
    view.rows.forEach((row, index) => {
      const line = this.#twin.children[index] ?? this.#twin.appendChild(create("span"));
      setText(line, `${row.trimEnd()}\n`);
    });
    while (this.#twin.children.length > view.rows.length) this.#twin.lastChild?.remove();
    this.#view = view;
    this.#draw();
  }

  #draw() {
    if (!this.#view) return;
    const box = this.#canvas.getBoundingClientRect();
    this.#canvas.width = Math.round(box.width * devicePixelRatio);
    this.#canvas.height = Math.round(box.height * devicePixelRatio);
    const grid = drawTube(this.#canvas, cropped(this.#view, box.width), this.#tube);
    for (const [name, pixels] of Object.entries(grid)) {
      this.#twin.style.setProperty(`--${name}`, `${pixels / devicePixelRatio}px`);
    }

    // A magnified screen is wider than its glass, and follows the cursor.
    const cursor =
      (grid.left + (this.#view.cursor?.column ?? 0) * grid.cellWidth) / devicePixelRatio;
    const { scrollLeft, clientWidth } = this.#glass;
    if (cursor < scrollLeft + clientWidth * 0.1 || cursor > scrollLeft + clientWidth * 0.9) {
      this.#glass.scrollLeft = cursor - clientWidth * 0.7;
    }
  }
}

/**
 * Leaves off blank columns, so that the rest can be drawn larger on a narrow glass.
 * @param {Picture} view
 * @param {number} width
 * @returns {Picture}
 */
function cropped({ rows, cursor }, width) {
  const used = Math.max(cursor?.column ?? 0, ...rows.map((row) => row.trimEnd().length));
  const columns = WIDTHS.find((columns) => columns >= used && (columns + 8) * READABLE > width);
  return { rows: rows.map((row) => row.slice(0, columns)), cursor };
}
