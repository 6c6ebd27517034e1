// A display's glass: the dots, and over them the same rows as unseen text, to select or to be read out.

import { create, find, findAs, setText } from "./dom.js";
import { drawTube } from "./tube.js";

/** @import { DisplayView, Unit } from "./api.js" */

export class Screen {
  #glass;
  #canvas;
  #twin;
  #announcer;
  #unit;
  /** @type {DisplayView | undefined} */
  #view;

  /**
   * @param {HTMLElement} root
   * @param {Unit} unit
   * @param {AbortSignal} signal
   */
  constructor(root, unit, signal) {
    this.#glass = find(root, ".glass");
    this.#canvas = findAs(root, "canvas", HTMLCanvasElement);
    this.#twin = find(root, ".twin");
    this.#announcer = find(root, ".announcer");
    this.#unit = unit;
    const observer = new ResizeObserver(() => this.#draw());
    observer.observe(this.#canvas);
    signal.addEventListener("abort", () => observer.disconnect());
    // Zooming changes the pixels and not always the size.
    addEventListener("resize", () => this.#draw(), { signal });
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
    if (changed.length > 0 && !isTyping) {
      setText(this.#announcer, changed.map((row) => row.trim()).join("\n"));
    }
    view.rows.forEach((row, index) => {
      const line = this.#twin.children[index] ?? this.#twin.appendChild(create("span"));
      setText(line, `${row.trimEnd()}\n`);
    });
    this.#view = view;
    this.#draw();
  }

  #draw() {
    if (!this.#view) return;
    const box = this.#canvas.getBoundingClientRect();
    this.#canvas.width = Math.round(box.width * devicePixelRatio);
    this.#canvas.height = Math.round(box.height * devicePixelRatio);
    const grid = drawTube(this.#canvas, this.#view, this.#unit);
    for (const [name, pixels] of Object.entries(grid)) {
      this.#twin.style.setProperty(`--${name}`, `${pixels / devicePixelRatio}px`);
    }

    // A magnified screen is wider than its glass, and follows the cursor.
    const cursor = (grid.left + this.#view.cursor.column * grid.cellWidth) / devicePixelRatio;
    const { scrollLeft, clientWidth } = this.#glass;
    if (cursor < scrollLeft + clientWidth * 0.1 || cursor > scrollLeft + clientWidth * 0.9) {
      this.#glass.scrollLeft = cursor - clientWidth * 0.7;
    }
  }
}
