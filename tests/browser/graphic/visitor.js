// What a person does at a 2250's page, and what they see.

import assert from "node:assert/strict";
import { FIRST, PATIENCE, sees } from "../harness.js";

/** @import { Page } from "playwright-core" */
/** @import { Daemon } from "../harness.js" */
/** @import { GraphicView, Place } from "../../../crates/server/page/graphic/picture.js" */

export const DEMO = ["--terminal", "2250", "--demo"];
export const MENU = "PRESS THE PEN ON ONE OF THESE";

/**
 * Waits for a view of the first display that `isIt` accepts.
 * @param {Daemon} daemon
 * @param {(view: GraphicView) => unknown} isIt
 * @returns {Promise<GraphicView>}
 */
export async function viewWhere(daemon, isIt) {
  for (const deadline = Date.now() + PATIENCE; Date.now() < deadline;) {
    const headers = { authorization: "Bearer sesame" };
    const view = await (await fetch(`${daemon.url}api/stations/${FIRST}`, { headers })).json();
    if (isIt(view)) return view;
    await new Promise((later) => setTimeout(later, 20));
  }
  assert.fail(`no view came with ${isIt}`);
}

/** A mouse, or on a phone a finger, that goes to places in the buffer's units. */
export class Hand {
  /**
   * @param {Page} page
   * @param {Daemon} daemon
   */
  static async at(page, daemon) {
    const isFinger = await page.evaluate(() => matchMedia("(pointer: coarse)").matches);
    return new Hand(page, daemon, isFinger ? await page.context().newCDPSession(page) : undefined);
  }

  /**
   * @param {Page} page
   * @param {Daemon} daemon
   * @param {import("playwright-core").CDPSession} [touchScreen]
   */
  constructor(page, daemon, touchScreen) {
    this.page = page;
    this.daemon = daemon;
    this.touchScreen = touchScreen;
  }

  /** @param {Place} place */
  async #pixelOf({ x, y }) {
    const box = (await this.page.locator(".glass").boundingBox()) ?? assert.fail("no glass");
    const scale = box.width / 4396;
    return { x: box.x + (150 + x) * scale, y: box.y + (4246 - y) * scale };
  }

  /** @param {Place} place */
  async press(place) {
    if (this.touchScreen) return this.#touch("touchStart", [await this.#pixelOf(place)]);
    await this.move(place);
    await this.page.mouse.down();
  }

  /** @param {Place} place */
  async move(place) {
    const pixel = await this.#pixelOf(place);
    await (this.touchScreen
      ? this.#touch("touchMove", [pixel])
      : this.page.mouse.move(pixel.x, pixel.y));
  }

  async release() {
    await (this.touchScreen ? this.#touch("touchEnd", []) : this.page.mouse.up());
  }

  /**
   * Taps a little above some text, as a hand does.
   * @param {string} words
   */
  async pick(words) {
    await sees(this.page, ".twin", words);
    const find = (/** @type {GraphicView} */ { text }) =>
      text.find((it) => it.text.includes(words));
    const { x, y, large, text } = find(await viewWhere(this.daemon, find)) ?? assert.fail();
    await this.press({
      x: x + (text.indexOf(words) + 1) * (large ? 84 : 56),
      y: y + (large ? 75 : 20),
    });
    await this.release();
  }

  /**
   * @param {"touchStart" | "touchMove" | "touchEnd"} type
   * @param {Place[]} touchPoints
   */
  async #touch(type, touchPoints) {
    await this.touchScreen?.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
}

/**
 * Waits until a place on a canvas has a colour.
 * @param {Page} page
 * @param {Place} place
 * @param {"dark" | "blue" | "green"} colour
 */
export async function seesLight(page, place, colour, selector = ".strokes") {
  const deadline = Date.now() + PATIENCE;
  while ((await lightAt(page, place, selector)) !== colour) {
    assert(Date.now() < deadline, `(${place.x}, ${place.y}) is not ${colour}`);
  }
}

/**
 * The colour of the brightest pixel near a place on a canvas.
 * @param {Page} page
 * @param {Place} place
 * @param {string} selector
 */
function lightAt(page, place, selector) {
  const canvas = page.locator(selector).first();
  return canvas.evaluate(async (/** @type {HTMLCanvasElement} */ it, { x, y }) => {
    await new Promise(requestAnimationFrame);
    const scale = it.width / 4396;
    const area = it
      .getContext("2d")
      ?.getImageData((150 + x) * scale - 2, (4246 - y) * scale - 2, 5, 5);
    const pixels = Array.from({ length: 25 }, (_, n) => [
      ...(area?.data.slice(n * 4, n * 4 + 4) ?? []),
    ]);
    const [, green, blue, alpha] = pixels.sort((a, b) => b[3] - a[3])[0];
    return alpha < 100 ? "dark" : blue > green ? "blue" : "green";
  }, place);
}
