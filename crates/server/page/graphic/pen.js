// The light pen: a mouse, a finger or the keyboard holds it.

import { announce, find } from "../dom.js";
import { nearestLit } from "./aim.js";
import { GLASS, MARGIN, RASTER_UNIT, SIDE, onScreen, position, wordsOf } from "./picture.js";

/** @import { Frame } from "../families.js" */
/** @import { Picture, Place } from "./picture.js" */

/** How far from a press a lit place is looked for: in raster units, or a finger's pixels if more. */
const REACH = { rasterUnits: 24, fingerPixels: 22 };
/**
 * A program cannot see the switch open, only the pen leave. So a release takes the pen off the
 * glass, for long enough that some frames miss it, in milliseconds.
 */
const OFF_AFTER_RELEASE = 150;
/** An arrow key moves the pen no further than a tracking cross can follow, unless Shift is held. */
const STEP = { plain: 6 * RASTER_UNIT, shifted: 48 * RASTER_UNIT };
/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
/** @type {Record<string, number | undefined>} */
const WORD_KEYS = { PageDown: 1, PageUp: -1 };

export class Pen {
  #glass;
  #element;
  #send;
  #screen;
  #place = { x: SIDE / 2, y: SIDE / 2 };
  /** @type {"off" | "held" | "pressed"} */
  #state = "off";
  /** From the mouse or finger to what its press found lit. The whole drag keeps it. */
  #offset = { x: 0, y: 0 };
  #mayReturnAt = 0;
  #hasBeenHeld = false;

  /**
   * @param {Frame} frame
   * @param {{picture: Picture}} screen
   */
  constructor({ root, sendIfLeased, signal }, screen) {
    this.#glass = find(root, ".glass");
    this.#element = find(root, ".pen");
    this.#send = sendIfLeased;
    this.#screen = screen;
    position(this.#element, this.#place);

    const glass = this.#glass;
    glass.addEventListener("pointerdown", (event) => this.#onPress(event));
    glass.addEventListener("pointermove", (event) => this.#onMove(event));
    glass.addEventListener("pointerup", (event) => this.#onRelease(event));
    glass.addEventListener("pointerleave", ({ isPrimary }) => isPrimary && this.lift());
    glass.addEventListener("pointercancel", () => this.lift());
    // The keys stay with the keyboard, and a long press brings up no menu.
    glass.addEventListener("mousedown", (event) => event.preventDefault());
    glass.addEventListener("contextmenu", (event) => {
      if (this.#state === "pressed") event.preventDefault();
    });

    this.#element.addEventListener("keydown", (event) => this.#onKey(event));
    this.#element.addEventListener("keyup", ({ key }) => {
      if (isSwitch(key) && this.#state === "pressed") this.lift();
    });
    this.#element.addEventListener("blur", () => this.lift());
    // The release of a press would go to another window.
    addEventListener("blur", () => this.lift(), { signal });
  }

  /** Takes it off the glass. */
  lift() {
    if (this.#state !== "off") this.#send({ pen: null });
    this.#element.dataset.state = this.#state = "off";
    this.#offset = { x: 0, y: 0 };
  }

  /**
   * @param {Place} place
   * @param {"held" | "pressed"} state
   */
  #hold(place, state) {
    const { x, y } = onScreen(place);
    if (state === this.#state && x === this.#place.x && y === this.#place.y) return;
    [this.#place, this.#hasBeenHeld] = [{ x, y }, true];
    this.#element.dataset.state = this.#state = state;
    position(this.#element, this.#place);
    this.#send({ pen: { x, y, pressed: state === "pressed" } });
  }

  /** @param {PointerEvent} event */
  #placeOf({ clientX, clientY }) {
    const { left, bottom, width } = this.#glass.getBoundingClientRect();
    const units = (/** @type {number} */ pixels) => (pixels / width) * GLASS - MARGIN;
    return { x: units(clientX - left), y: units(bottom - clientY) };
  }

  /** @param {PointerEvent} event */
  #onPress(event) {
    if (!event.isPrimary || event.button !== 0) return;
    this.#glass.setPointerCapture(event.pointerId);
    const pixels = event.pointerType === "touch" ? REACH.fingerPixels : 0;
    const reach = Math.max(
      REACH.rasterUnits * RASTER_UNIT,
      (pixels / this.#glass.clientWidth / (visualViewport?.scale ?? 1)) * GLASS,
    );
    const place = this.#placeOf(event);
    const lit = nearestLit(this.#screen.picture, place, reach);
    this.#offset = { x: lit.x - place.x, y: lit.y - place.y };
    this.#hold(lit, "pressed");
  }

  /** @param {PointerEvent} event */
  #onMove(event) {
    const isPressed = this.#state === "pressed";
    if (!event.isPrimary || (!isPressed && event.timeStamp < this.#mayReturnAt)) return;
    const { x, y } = this.#placeOf(event);
    this.#hold({ x: x + this.#offset.x, y: y + this.#offset.y }, isPressed ? "pressed" : "held");
  }

  /** @param {PointerEvent} event */
  #onRelease({ isPrimary, timeStamp }) {
    if (!isPrimary) return;
    this.#mayReturnAt = timeStamp + OFF_AFTER_RELEASE;
    this.lift();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.ctrlKey || event.altKey || event.metaKey) return;
    const [arrow, onward] = [ARROWS[event.key], WORD_KEYS[event.key]];
    const { picture } = this.#screen;
    const state = this.#state === "pressed" ? "pressed" : "held";
    if (arrow) {
      const step = event.shiftKey ? STEP.shifted : STEP.plain;
      this.#hold({ x: this.#place.x + arrow[0] * step, y: this.#place.y + arrow[1] * step }, state);
    } else if (onward) {
      const word = nextWord(picture, this.#hasBeenHeld ? this.#place : undefined, onward);
      if (word) this.#hold(word, state);
      announce(word?.text ?? "There is no text on the screen.");
    } else if (isSwitch(event.key)) {
      const reach = REACH.rasterUnits * RASTER_UNIT;
      if (!event.repeat) this.#hold(nearestLit(picture, this.#place, reach), "pressed");
    } else {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }
}

/** @param {string} key */
function isSwitch(key) {
  return key === " " || key === "Enter";
}

/**
 * The word after or before a place, in reading order and round again.
 * @param {Picture} picture
 * @param {Place | undefined} from
 * @param {number} onward 1 or -1.
 */
function nextWord(picture, from, onward) {
  const words = onward > 0 ? wordsOf(picture) : wordsOf(picture).reverse();
  const next = from && words.find(({ x, y }) => (from.y - y || x - from.x) * onward > 0);
  return next ?? words.at(0);
}
