// The page at each size, and what axe-core makes of each view.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import {
  DESKTOP,
  FIRST,
  SIZES,
  TOKEN,
  checkAccessibility,
  launch,
  newPage,
  sees,
  setUp,
  signIn,
} from "./harness.js";

const browser = await launch();
after(() => browser.close());

test("the screen fills the window, with every key in view beside it", async (t) => {
  const { daemon } = await setUp(t, browser, ["--demo"]);
  for (const [size, device] of Object.entries(SIZES)) {
    const page = await newPage(t, browser, device);
    const { width, height } = device.viewport;
    for (const link of ["kiosk", `station/${FIRST}`]) {
      await page.goto(`${daemon.url}#/${link}`);
      await page.locator(link === "kiosk" ? "#hint" : ".tools").waitFor();
      await sees(page, ".twin", "▶");
      const parts = page.locator(".glass canvas, .keyboard button:visible, #hint:visible");
      const boxes = await parts.evaluateAll((all) => all.map((it) => it.getBoundingClientRect()));
      for (const { left, top, right, bottom } of boxes) {
        assert(left >= 0 && top >= 0 && right <= width && bottom <= height, `${link} at ${size}`);
        assert(right - left >= 24 && bottom - top >= 14, `${link} at ${size}`);
      }
      const [screen] = boxes;
      assert(screen.width * screen.height > 0.24 * width * height, `${link} at ${size}`);
      assert(await page.getByRole("button", { name: /^Enter/ }).isVisible());
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
    }
    await page.close();
  }
});

for (const [size, device] of Object.entries({ desktop: DESKTOP, phone: SIZES["360x600"] })) {
  test(`axe-core reports nothing on any view of a ${size}`, async (t) => {
    const args = ["--demo", "--public", "--displays", "1"];
    const { daemon, page } = await setUp(t, browser, args, { device, environment: TOKEN });
    await page.goto(daemon.url);
    await sees(page, ".twin", "▶");
    await page.keyboard.press("F4");
    await page.keyboard.type("!");
    await sees(page, ".notice", "No such key");
    await checkAccessibility(page, "a visitor's display");

    const staff = await newPage(t, browser, device);
    await staff.goto(daemon.url);
    await sees(staff, ".twin", "TAKEN");
    await checkAccessibility(staff, "the queue");
    await staff.getByRole("link").click();
    await signIn(staff, "barley");
    await checkAccessibility(staff, "the sign-in form");
    await signIn(staff);
    for (const [link, selector, text] of [
      ["", ".picture", "COREFILE"],
      ["station/main.A0.A1", ".paper", "COREFILE"],
      ["monitor/main", ".log", "poll"],
      ["kiosk", ".twin", "COREFILE"],
      [`station/${FIRST}`, ".display:has(.tools) .twin", "COREFILE"],
    ]) {
      await staff.goto(`${daemon.url}#/${link}`);
      await sees(staff, selector, text);
      await checkAccessibility(staff, `#/${link}`);
    }
    await staff.getByRole("button", { name: "Magnify" }).click();
    await daemon.stop();
    await sees(staff, "#connection", "Trying again");
    await checkAccessibility(staff, "a magnified display with no connection");
  });
}

test("axe-core reports nothing on a warning", async (t) => {
  const { daemon, page } = await setUp(t, browser, ["--public"], { environment: TOKEN });
  await page.goto(`${daemon.url}#/kiosk/${FIRST}`);
  await sees(page, "h1", FIRST);
  await (await newPage(t, browser)).goto(page.url());
  await sees(page, ".warning", "Others are waiting");
  await checkAccessibility(page, "a warning");
});
