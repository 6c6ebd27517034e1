// Photographs each part of the page on a desktop and on a phone: node screenshots.js FOLDER

import { join } from "node:path";
import { DESKTOP, Daemon, FIRST, PHONE, launch, sees, sit } from "./harness.js";

const [folder, ...flags] = process.argv.slice(2);
if (!folder) throw new Error("usage: node screenshots.js FOLDER [flags for ibm2848d]");

const browser = await launch();
try {
  for (const [size, device] of Object.entries({ "": DESKTOP, "-phone": PHONE })) {
    const daemon = await Daemon.start(["--demo", ...flags]);
    try {
      const page = await browser.newPage(device);
      /** @param {string} part */
      const photograph = (part) => page.screenshot({ path: join(folder, `${part}${size}.png`) });

      await sit(page, daemon, "main.A0.A1");
      await sees(page, ".twin", "▶");
      await page.keyboard.type("1\n");
      await page.keyboard.press("F4");
      await sit(page, daemon, FIRST);
      await page.keyboard.type("2 Hello from 1965");
      await sees(page, ".twin", "1965");
      await photograph("display");

      await page.goto(`${daemon.url}#/station/main.A0.A2`);
      await sees(page, ".paper", "STORAGE");
      await photograph("printer");
      await page.goto(`${daemon.url}#/monitor/main`);
      await sees(page, ".log", "idle poll");
      await photograph("monitor");
      await page.goto(`${daemon.url}#/`);
      await sees(page, ".picture", "STORAGE");
      await photograph("overview");
    } finally {
      await daemon.stop();
    }
  }
} finally {
  await browser.close();
}
