// Photographs the 2250's demonstration: node graphic/screenshots.js FOLDER

import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { DESKTOP, Daemon, SIZES, launch, sees } from "../harness.js";
import { Hand } from "./visitor.js";

const [folder] = process.argv.slice(2);
if (!folder) throw new Error("usage: node graphic/screenshots.js FOLDER");

/** @param {Hand} hand */
async function drawFlower(hand) {
  for (let step = 0; step <= 200; step++) {
    const angle = (step * Math.PI) / 100;
    const radius = 750 + 550 * Math.cos(5 * angle);
    const place = { x: 2048 + radius * Math.sin(angle), y: 1950 + radius * Math.cos(angle) };
    await (step === 0 ? hand.press(place) : hand.move(place));
    await sleep(step === 0 ? 500 : 40);
  }
}

const browser = await launch();
for (const [name, terminal, device] of /** @type {const} */ ([
  ["2250", "2250", DESKTOP],
  ["2250-phone", "2250", SIZES["390x664"]],
  ["3250", "3250", DESKTOP],
])) {
  const daemon = await Daemon.start(["--terminal", terminal, "--demo"]);
  const page = await browser.newPage(device);
  const photograph = async (/** @type {string} */ what) => {
    await sleep(1000);
    await page.screenshot({ path: join(folder, `${name}-${what}.png`) });
  };
  try {
    await page.goto(`${daemon.url}#/kiosk`);
    const hand = await Hand.at(page, daemon);
    await photograph("menu");
    await hand.pick("SKETCH");
    await sees(page, ".twin", "AND DRAW");
    await drawFlower(hand);
    await photograph("sketch");
    await hand.release();
    await sleep(500);
    await hand.pick("MENU");
    await hand.pick("TURN A SOLID");
    await sleep(500);
    if (!hand.touchScreen) await hand.move({ x: 3150, y: 1600 });
    await photograph("solid");
    await hand.pick("MENU");
    await hand.pick("RUN A COMPUTER");
    await hand.pick("*UNITS");
    await photograph("console");
    await page.goto(daemon.url);
    await photograph("overview");
  } finally {
    await page.close();
    await daemon.stop();
  }
}
await browser.close();
