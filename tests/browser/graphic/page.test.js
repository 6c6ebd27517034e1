// The 2250's page: its keys, its pen from the keyboard, its alarm, its phosphor, and its sizes.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import {
  DESKTOP,
  FIRST,
  PHONE,
  SIZES,
  checkAccessibility,
  launch,
  newPage,
  openDisplay,
  sees,
  setUp,
} from "../harness.js";
import { DEMO, MENU, seesLight, viewWhere } from "./visitor.js";

/** @import { Page } from "playwright-core" */

const browser = await launch();
after(() => browser.close());

/** The 62 shapes of IBM's character set. */
const CHARACTERS = `ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789¢.<(+|&!$*);¬-/,%_>?:#@'="`;

/**
 * Stands between a page and its daemon, and keeps the keys that are sent from reaching it.
 * @param {Page} page
 */
async function intercept(page) {
  /** @type {{keys: string, report: (report: object) => void}} */
  const tap = { keys: "", report: () => assert.fail("the page has not connected") };
  await page.routeWebSocket(/live/, (socket) => {
    const daemon = socket.connectToServer();
    tap.report = (report) => socket.send(JSON.stringify(report));
    socket.onMessage((message) => {
      const { keys, text } = JSON.parse(String(message));
      if (keys ?? text) tap.keys += keys ?? text;
      else daemon.send(message);
    });
  });
  return tap;
}

test("every key is on a real keyboard, on the page, and within a phone's reach", async (t) => {
  const { daemon, page } = await setUp(t, browser, ["--terminal", "2250"], { device: PHONE });
  const tap = await intercept(page);
  await openDisplay(page, daemon);
  const legends = await page.locator(".characters span").allTextContents();
  assert.deepEqual(legends.sort(), [...CHARACTERS].sort());

  for (const key of ["Enter", "Escape", "ArrowDown", "ArrowRight", "Backspace", "F10", "a"]) {
    await page.keyboard.press(key);
  }
  for (const name of [
    /^End/,
    /^Cancel/,
    /^Jump/,
    /^Advance/,
    /^Bksp/,
    /^Shift/,
    /^¢/,
    /^ABC/,
    /key 31/,
    /own keyboard/,
  ]) {
    await page.getByRole("button", { name }).tap();
  }
  await page.keyboard.insertText("a word");
  const controls = "{end}{cancel}{jump}{advance}{backspace}";
  await viewWhere(daemon, () => tap.keys.endsWith("word"));
  assert.equal(tap.keys, `${controls}{pf10}a${controls}¢{pf31}a word`);
});

test("with no mouse, the pen picks words, a screen reader is told, and the alarm is seen and heard", async (t) => {
  const { daemon, page } = await setUp(t, browser, DEMO);
  await page.addInitScript(() => {
    const { start } = OscillatorNode.prototype;
    OscillatorNode.prototype.start = function () {
      document.body.dataset.sounded = "";
      start.call(this);
    };
  });
  await openDisplay(page, daemon);
  await sees(page, ".announcer", MENU);
  await page.keyboard.press("Shift+Tab");
  await page.locator(".pen:focus").waitFor();
  for (let word = 0; (await page.locator(".announcer").textContent()) !== "COMPUTER"; word++) {
    assert(word < 100, "Page Down never came to the word");
    await page.keyboard.press("PageDown");
  }
  await page.keyboard.press("Space");
  await Promise.all([sees(page, ".alarm", "Alarm"), sees(page, ".twin", "MAKE-BELIEVE")]);
  await page.locator("[data-sounded]").waitFor();
  await checkAccessibility(page, "the alarm, and the pen with the focus");

  await page.keyboard.type("<img src=x>\n");
  await sees(page, ".twin", "GOOD DAY, <IMG SRC=X>");
  assert.equal(await page.locator("img").count(), 0);
  const heard = await page.locator("main .announcer").evaluateHandle((announcer) => {
    const heard = { text: "" };
    const listen = () => (heard.text += announcer.textContent);
    new MutationObserver(listen).observe(announcer, { childList: true, characterData: true });
    return heard;
  });
  for (const times of [1, 2]) {
    await page.keyboard.type("s job\n");
    await page.waitForFunction((it) => it.heard.text.split("JOB ENDED").length > it.times, {
      heard,
      times,
    });
  }
  await page.keyboard.press("Control+C");
  assert.match(await page.evaluate(() => navigator.clipboard.readText()), /^\*WTOR MESSAGES$/m);
});

test("the phosphor hides a short stop of the buffer, and not a long one", async (t) => {
  const { daemon, page } = await setUp(t, browser, ["--terminal", "2250"]);
  const tap = await intercept(page);
  await page.clock.install({ time: 0 });
  await openDisplay(page, daemon);
  await page.clock.pauseAt(30_000);
  const stopped = { ...(await viewWhere(daemon, () => true)), type: "view" };
  const text = [{ x: 0, y: 4092, large: false, text: "LIT" }];
  tap.report({ ...stopped, running: true, text });
  tap.report({ ...stopped, alarms: 1 });
  await sees(page, ".alarm", "Alarm");
  await page.clock.runFor(300);
  assert.equal(await page.locator(".twin").textContent(), "LIT");
  await page.clock.runFor(300);
  assert.equal(await page.locator(".twin").textContent(), "");
});

test("the overview has live thumbnails, and the monitor names the control unit", async (t) => {
  const { daemon, page } = await setUp(t, browser, ["--terminal", "3250", "--demo"]);
  await page.goto(daemon.url);
  const rule = { x: 2048, y: 3660 };
  await seesLight(page, rule, "green", ".tile canvas");
  await sees(page, ".brand", "IBM 3250");
  await checkAccessibility(page, "the overview");
  await daemon.press(FIRST, "{pf2}");
  await seesLight(page, rule, "dark", ".tile canvas");
  await page.getByRole("link", { name: "Monitor" }).click();
  await page.locator("tr[data-from='3255']").first().waitFor();
});

test("at every size the screen is square and sharp, the keys are in view, and axe-core is content", async (t) => {
  const { daemon } = await setUp(t, browser, DEMO);
  for (const kind of [PHONE, DESKTOP]) {
    const page = await newPage(t, browser, kind);
    for (const link of ["kiosk", `station/${FIRST}`]) {
      await page.goto(`${daemon.url}#/${link}`);
      await page
        .locator(link === "kiosk" ? ".kiosk .graphic" : ".tools")
        .waitFor({ state: "attached" });
      await sees(page, ".twin", MENU);
      await checkAccessibility(page, link);
      for (const [size, device] of Object.entries(SIZES)) {
        if ("isMobile" in device !== (kind === PHONE)) continue;
        const { width, height } = device.viewport;
        await page.setViewportSize({ width, height });
        await page.waitForFunction(() => {
          const canvas = document.querySelector("canvas.strokes");
          return (
            canvas instanceof HTMLCanvasElement &&
            canvas.width === canvas.getBoundingClientRect().width * devicePixelRatio
          );
        });
        const parts = page.locator(".glass, .keyboard button:visible, #hint:visible");
        const boxes = await parts.evaluateAll((all) => all.map((it) => it.getBoundingClientRect()));
        for (const { left, top, right, bottom } of boxes) {
          assert(left >= 0 && top >= 0 && right <= width && bottom <= height, `${link} at ${size}`);
          assert(right - left >= 24 && bottom - top >= 14, `${link} at ${size}`);
        }
        const [glass] = boxes;
        assert(
          glass.width === glass.height && glass.width > 0.65 * Math.min(width, height),
          `${link} at ${size}`,
        );
        assert(await page.getByRole("button", { name: /^End/ }).isVisible());
      }
    }
    await page.close();
  }
});
