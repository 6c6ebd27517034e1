// The page's time for a frame of a full buffer, against a bare canvas: node graphic/benchmark.js
//
// The time is the processor's, in all of Chromium's processes, so it includes compositing.

import { DESKTOP, Daemon, FIRST, PHONE, SIZES, launch, openDisplay } from "../harness.js";

/** @import { Page } from "playwright-core" */
/** @typedef {[number, number, number, number][]} Vectors */

const FRAMES = 10;
const ROUNDS = 3;
/** What a buffer of 32K has room for, beside three orders and a first place. */
const DATA_BYTES = 32768 - 12;
const WINDOWS = { "1280x860": DESKTOP, "390x780": PHONE, "3840x2160": SIZES["3840x2160"] };
const PICTURES = {
  incremental: walk(DATA_BYTES / 2, 63 * 4),
  "absolute, short": walk(DATA_BYTES / 4, 16 * 4),
  "absolute, long": walk(DATA_BYTES / 4, 4096),
};

/**
 * Vectors end to end, the same in every run.
 * @param {number} count
 * @param {number} longest
 * @returns {Vectors}
 */
function walk(count, longest) {
  let [seed, x, y] = [2250, 2048, 2048];
  const near = (/** @type {number} */ from) => {
    seed = (seed * 48271) % 2147483647;
    const [least, most] = [Math.max(from - longest, 0), Math.min(from + longest, 4095)];
    return least + (seed % (most - least + 1));
  };
  return Array.from({ length: count }, () => [x, y, (x = near(x)), (y = near(y))]);
}

/**
 * Milliseconds for each frame that the page's `drawFrame` draws.
 * @param {Page} page
 */
async function time(page) {
  const used = async () => {
    const { processInfo } = await processes.send("SystemInfo.getProcessInfo");
    return processInfo.reduce((sum, { cpuTime }) => sum + cpuTime * 1000, 0);
  };
  await page.bringToFront();
  const before = await used();
  await page.evaluate(async (frames) => {
    const shown = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    for (let frame = 0; frame < frames; frame++) {
      await Reflect.get(window, "drawFrame")();
      await shown();
      await shown();
    }
  }, FRAMES);
  return ((await used()) - before) / FRAMES;
}

/**
 * Has each frame arrive at the page's own socket, as the text of a view.
 * @param {Page} page
 * @param {Vectors} vectors
 */
async function preparePage(page, vectors) {
  const view = await (await fetch(`${daemon.url}api/stations/${FIRST}`)).json();
  await page.evaluate(
    (data) => {
      const socket = Reflect.get(window, "socket");
      Reflect.set(window, "drawFrame", () => socket.onmessage({ data }));
    },
    JSON.stringify({ ...view, type: "view", running: true, vectors }),
  );
}

/**
 * A canvas of the same size with a beam of the same width, and nothing else on its page.
 * @param {Page} page
 * @param {{vectors: Vectors, toAPath: number, side: number, lineWidth: number}} setting
 */
function prepareBare(page, setting) {
  return page.evaluate((json) => {
    const { vectors, toAPath, side, lineWidth } = JSON.parse(json);
    const canvas = Object.assign(document.createElement("canvas"), { width: side, height: side });
    canvas.style.width = `${side / devicePixelRatio}px`;
    document.body.replaceChildren(canvas);
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    const scale = side / 4396;
    context.scale(scale, scale);
    context.lineWidth = lineWidth;
    Reflect.set(window, "drawFrame", () => {
      context.clearRect(0, 0, 4396, 4396);
      for (let first = 0; first < vectors.length; first += toAPath) {
        context.beginPath();
        for (const [x0, y0, x1, y1] of vectors.slice(first, first + toAPath)) {
          context.moveTo(x0, y0);
          context.lineTo(x1, y1);
        }
        context.stroke();
      }
    });
  }, JSON.stringify(setting));
}

const browser = await launch();
const processes = await browser.newBrowserCDPSession();
const daemon = await Daemon.start(["--terminal", "2250"]);
try {
  console.log(`Chromium ${browser.version()}: the least of ${ROUNDS} rounds of ${FRAMES} frames`);
  for (const [size, device] of Object.entries(WINDOWS)) {
    const [page, bare] = [await browser.newPage(device), await browser.newPage(device)];
    await bare.setContent('<meta name="viewport" content="width=device-width">');
    await page.addInitScript(() => {
      window.WebSocket = class extends WebSocket {
        constructor(/** @type {string | URL} */ url) {
          super(url);
          Reflect.set(window, "socket", this);
        }
      };
    });
    await openDisplay(page, daemon);
    for (const [name, vectors] of Object.entries(PICTURES)) {
      await preparePage(page, vectors);
      let [ours, floor] = [Infinity, Infinity];
      for (let round = 0; round < ROUNDS; round++) {
        ours = Math.min(ours, await time(page));
        const beam = await page
          .locator(".strokes")
          .evaluate((/** @type {HTMLCanvasElement} */ it) => ({
            side: it.width,
            lineWidth: it.getContext("2d")?.lineWidth ?? 0,
          }));
        // The bare canvas gets whichever of these is quicker.
        for (const toAPath of [1, 16]) {
          await prepareBare(bare, { vectors, toAPath, ...beam });
          floor = Math.min(floor, await time(bare));
        }
      }
      const figures = `page ${ours.toFixed(0)} ms, bare ${floor.toFixed(0)} ms`;
      console.log(`${size}, ${vectors.length} ${name}: ${figures}, ${(ours / floor).toFixed(2)}`);
    }
    await Promise.all([page.close(), bare.close()]);
  }
} finally {
  await daemon.stop();
  await browser.close();
}
