// A 2250's glass: the tube, and over it the same lines as unseen text, to be read out.

import { announce, create, find, findAs, setText } from "../dom.js";
import { BLANK, linesOf, position } from "./picture.js";
import { Tube } from "./tube.js";

/** @import { Frame } from "../families.js" */
/** @import { Picture, Run } from "./picture.js" */

export class Screen {
  /** What is lit. */
  picture = BLANK;
  #tube;
  #canvas;
  #twin;
  /** @type {Run[]} */
  #lines = [];

  /** @param {Frame} frame */
  constructor({ root, terminal, signal }) {
    const strokes = findAs(root, ".strokes", HTMLCanvasElement);
    this.#tube = new Tube({ strokes, glow: findAs(root, ".glow", HTMLCanvasElement) }, terminal);
    this.#canvas = strokes;
    this.#twin = find(root, ".twin");

    const resize = () => {
      const zoom = devicePixelRatio * (visualViewport?.scale ?? 1);
      this.#tube.resize(strokes.getBoundingClientRect().width * zoom);
    };
    const observer = new ResizeObserver(resize);
    observer.observe(strokes);
    signal.addEventListener("abort", () => observer.disconnect());
    // Zooming, by keys or by two fingers, changes the pixels and not always the size.
    visualViewport?.addEventListener("resize", resize, { signal });
  }

  get text() {
    return this.#lines.map(({ text }) => text).join("\n");
  }

  /** @param {Picture} picture */
  show(picture) {
    const lines = linesOf(picture);
    const added = textAdded(this.#lines, lines);
    const isTyping = Boolean(picture.room) && picture.writes === this.picture.writes;
    if (added.length > 0 && !isTyping) announce(added.join("\n"));

    // A line that is the same stays the same element, so that a reader keeps their place.
    const shown = [...this.#twin.querySelectorAll("p")];
    lines.forEach((line, index) => {
      const element = shown[index] ?? this.#twin.appendChild(create("p"));
      setText(element, line.text);
      element.classList.toggle("large", line.large);
      position(element, line);
    });
    for (const spare of shown.slice(lines.length)) spare.remove();
    const { vectors, points } = picture;
    this.#canvas.ariaLabel = `Vectors: ${vectors.length}. Points: ${points.length}.`;
    [this.picture, this.#lines] = [picture, lines];
    this.#tube.show(picture);
  }
}

/**
 * A message that comes a second time is new too.
 * @param {Run[]} before
 * @param {Run[]} after
 */
function textAdded(before, after) {
  const old = before.map(({ text }) => text);
  return after.flatMap(({ text }) => {
    const index = old.indexOf(text);
    if (index < 0) return [text];
    old.splice(index, 1);
    return [];
  });
}
