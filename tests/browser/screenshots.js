// Photographs each part of the page, and the display at each size: node screenshots.js FOLDER

import { join } from "node:path";
import { DESKTOP, Daemon, FIRST, PATIENCE, SIZES, launch, openDisplay, sees } from "./harness.js";

const [folder, ...flags] = process.argv.slice(2);
if (!folder) throw new Error("usage: node screenshots.js FOLDER [flags for ibm2848d]");

const browser = await launch();
const daemon = await Daemon.start(["--demo", ...flags]);
/** @param {import("playwright-core").BrowserContextOptions} device */
async function open(device) {
  const page = await browser.newPage(device);
  page.setDefaultTimeout(PATIENCE);
  return page;
}

try {
  const typist = await open(DESKTOP);
  await openDisplay(typist, daemon, "main.A0.A1");
  await sees(typist, ".twin", "▶");
  await typist.keyboard.type("1\n");
  await typist.keyboard.press("F4");
  await sees(typist, ".twin", "▬");
  await typist.close();
  await daemon.press(FIRST, "2 HELLO FROM 1965");

  const displays = [
    ["display", `station/${FIRST}`, ".display:has(.tools) .twin", "1965"],
    ["kiosk", `kiosk/${FIRST}`, ".display:not(:has(.tools)) .twin", "1965"],
  ];
  const others = [
    ["printer", "station/main.A0.A2", ".paper", "STORAGE"],
    ["monitor", "monitor/main", ".log", "idle poll"],
    ["overview", "", ".picture", "STORAGE"],
  ];
  for (const [size, device] of Object.entries({ "": DESKTOP, ...SIZES })) {
    const page = await open(device);
    const parts = ["", "390x664"].includes(size) ? [...displays, ...others] : displays;
    for (const [part, link, selector, text] of parts) {
      await page.goto(`${daemon.url}#/${link}`);
      await sees(page, selector, text);
      await page.screenshot({ path: join(folder, `${part}${size && `-${size}`}.png`) });
    }
    await page.close();
  }
} finally {
  await daemon.stop();
  await browser.close();
}
