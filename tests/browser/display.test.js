// Typing at a display.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { GLYPHS } from "../../crates/server/page/display/glyphs.js";
import { Daemon, FIRST, PHONE, launch, openDisplay, sees, setUp } from "./harness.js";

/** @import { Page } from "playwright-core" */

const browser = await launch();
after(() => browser.close());

/** The guide's 26 letters, 10 digits, and 28 others. */
const CHARACTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 #$%&'()*+,-./:;<=>?_@¬|▶▲▬■";

/**
 * The lit pixels of the screen: how many, their colour, and the box around them.
 * @param {Page} page
 */
function light(page) {
  return page.locator(".glass canvas").evaluate((/** @type {HTMLCanvasElement} */ canvas) => {
    const pixels = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data;
    const found = { red: 0, blue: 0, xs: new Set(), ys: new Set() };
    for (let at = 0; pixels && at < pixels.length; at += 4) {
      if (pixels[at + 3] < 200) continue;
      [found.red, found.blue] = [pixels[at], pixels[at + 2]];
      found.xs.add((at / 4) % canvas.width);
      found.ys.add(Math.floor(at / 4 / canvas.width));
    }
    return { red: found.red, blue: found.blue, width: found.xs.size, height: found.ys.size };
  });
}

/**
 * @param {Page} page
 * @param {string} text
 */
async function paste(page, text) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await page.keyboard.press("Control+V");
}

test("each of the 64 characters has its own glyph", () => {
  assert.deepEqual([...GLYPHS.keys()].sort(), [...CHARACTERS].sort());
  assert.equal(new Set([...GLYPHS.values()].map(String)).size, 64);
});

test("the demonstration answers, and keys typed ahead wait for it", async (t) => {
  const { daemon, page } = await setUp(t, browser, ["--demo"]);
  await page.goto(daemon.url);
  await page.getByRole("link", { name: "Display A0" }).click();
  await sees(page, ".status", "Ready: type");
  await page.keyboard.type("1\n");
  await sees(page, ".twin", "THIS TEXT LIVES IN THE HOST'S STORAGE.");
  await sees(page, ".announcer", "EVERY DISPLAY ON THE LINE SHARES IT.");
  await page.keyboard.type("\n2\nin a hurry\n1\n");
  await sees(page, ".twin", /^IN A HURRY▲\nENTER FOR THE MENU/);
});

test("the status line says why nothing is happening", async (t) => {
  const { daemon, page } = await setUp(t, browser, []);
  await openDisplay(page, daemon);
  await sees(page, ".status", "No host is connected. No START on the screen.");
  await page.keyboard.press("F1");
  await page.keyboard.type("a!bx");
  await sees(page, ".notice", "No such key: this keyboard has no '!'.");
  for (const key of ["Backspace", "Delete", "Shift+Enter", "c", "Enter", "d"]) {
    await page.keyboard.press(key);
  }
  await sees(page, ".status", "Keyboard locked");
  await sees(page, ".remarks", "Keys typed ahead: 1.");
  assert.equal(JSON.parse(await daemon.host("poll", "A0A0", "--json")).text, "AB\nC");
});

test("a paste arrives whole, and the screen can be copied", async (t) => {
  const { daemon, page } = await setUp(t, browser, []);
  await openDisplay(page, daemon);
  await paste(page, "one\r\ntwo!\n{enter}");
  await sees(page, ".twin", /^ONE▲\nTWO\.▲\n\(ENTER\)\n/);
  await sees(page, ".notice", "no key for '!' '{' '}'");
  await paste(page, "x".repeat(100_000));
  await sees(page, ".notice", "does not fit");

  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await page.keyboard.press("Control+C");
  assert.equal(await clipboard(), "ONE▲\nTWO.▲\n(ENTER)");
  await page
    .locator(".twin span")
    .nth(1)
    .dblclick({ position: { x: 15, y: 8 } });
  await page.keyboard.press("Control+C");
  assert.equal(await clipboard(), "TWO");
  await page.getByRole("button", { name: "Paste" }).click();
  await sees(page, ".twin", "(ENTER)TWO");
});

test("it reconnects by itself, and refuses keys aloud meanwhile", async (t) => {
  const { daemon, page } = await setUp(t, browser, []);
  await openDisplay(page, daemon);
  await daemon.stop();
  await sees(page, "#connection", "Trying again");
  await page.keyboard.type("1");
  await sees(page, ".notice", "nothing was typed");

  const again = await Daemon.start(["--demo", "--model", "2", "--http", daemon.http]);
  t.after(() => again.stop());
  await sees(page, ".twin", "▶");
  assert.equal(await page.locator("#connection").textContent(), "");
  await page.keyboard.type("1\n");
  await sees(page, "[data-phosphor=blue-white] .twin", "THIS TEXT LIVES");
});

test("model 3 glows yellow with a bar below the line for its cursor", async (t) => {
  const { daemon, page } = await setUp(t, browser, []);
  await openDisplay(page, daemon);
  const { red, blue, width, height } = await light(page);
  assert(red > 2 * blue && height > 2 * width && width > 0);
});

test("model 1 glows blue-white, and a destructive cursor is a level bar", async (t) => {
  const { daemon, page } = await setUp(t, browser, ["--model", "1", "--cursor", "destructive"]);
  await openDisplay(page, daemon);
  const { red, blue, width, height } = await light(page);
  assert(blue > red && width > height && height > 0);
});

test("a phone has every key, and its own keyboard works too", async (t) => {
  const { daemon, page } = await setUp(t, browser, [], { device: PHONE });
  await openDisplay(page, daemon);
  const legends = await page.locator(".characters span").allTextContents();
  assert.deepEqual(legends.sort(), [...CHARACTERS.replace(/[ ▶▲▬■]/g, "")].sort());
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);

  for (const name of [/^Start/, /^H$/, /^Shift/, /^\? #/, /^\? #/, /^Space/]) {
    await page.getByRole("button", { name }).tap();
  }
  await page.locator(".glass").tap();
  await page.keyboard.insertText("a word");
  await page.getByRole("button", { name: /^Enter/ }).tap();
  await sees(page, ".status", "Keyboard locked");
  assert.equal(JSON.parse(await daemon.host("poll", "A0A0", "--json")).text, "H?# A WORD");
});

test("a word that a phone is still composing is typed once, before an on-screen key", async (t) => {
  const { daemon, page } = await setUp(t, browser, [], { device: PHONE });
  await openDisplay(page, daemon);
  const keyboard = await page.context().newCDPSession(page);
  /** @param {string} text */
  const compose = (text) =>
    keyboard.send("Input.imeSetComposition", {
      text,
      selectionStart: text.length,
      selectionEnd: text.length,
    });

  await page.getByRole("button", { name: /^Start/ }).tap();
  await page.locator(".glass").tap();
  await compose("l’été");
  await page.getByRole("button", { name: "Space" }).tap();
  await page.keyboard.insertText("“à” ");
  await compose("Köln");
  await page.getByRole("button", { name: /^Enter/ }).tap();
  await sees(page, ".status", "Keyboard locked");
  assert.equal(JSON.parse(await daemon.host("poll", "A0A0", "--json")).text, "L'ETE 'A' KOLN");
});

test("two people at one display are told of each other", async (t) => {
  const { daemon, page } = await setUp(t, browser, []);
  const other = await page.context().newPage();
  await openDisplay(page, daemon, FIRST);
  await openDisplay(other, daemon, FIRST);
  await sees(page, ".remarks", "Shared with 1 other operator.");
  await other.getByRole("link", { name: "Overview" }).click();
  await sees(page, ".remarks", /^$/);
});
