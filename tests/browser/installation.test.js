// The overview, the printer and the monitor.

import assert from "node:assert/strict";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { FIRST, launch, sees, setUp } from "./harness.js";

/** @import { Page } from "playwright-core" */

const browser = await launch();
after(() => browser.close());

const PRINTER = "main.A0.A2";

/**
 * @param {Page} page
 * @param {string} name
 */
async function download(page, name) {
  const started = page.waitForEvent("download");
  await page.getByRole("link", { name }).click();
  return readFile(await (await started).path(), "utf8");
}

test("the overview's thumbnails and lamps are live", async (t) => {
  const { daemon, page } = await setUp(t, browser, ["--wire", "ascii8"]);
  await page.goto(daemon.url);
  await sees(page, ".line header", "No host");
  const canvas = page.locator(".tile canvas").first();
  const picture = () => canvas.evaluate((/** @type {HTMLCanvasElement} */ it) => it.toDataURL());
  const blank = await picture();

  await daemon.press(FIRST, "{start}A{enter}");
  const host = connect(Number(daemon.line.split(":")[1]), "127.0.0.1").on("error", () => {});
  t.after(() => host.destroy());
  // EOT, and a poll of the other display.
  host.write(Uint8Array.of(0x04, 0xa0, 0xa1, 0x40));
  await sees(page, ".line header", "Host connected");
  await sees(page, ".tile", "Waiting for a poll");
  assert.notEqual(await picture(), blank);
});

test("an overview of 12,000 displays watches and draws only what is near", async (t) => {
  const folder = await mkdtemp(join(tmpdir(), "ibm2848-"));
  t.after(() => rm(folder, { recursive: true }));
  const line = (/** @type {number} */ number) =>
    `[[line]]\nname = "n${number}"\nlisten = "127.0.0.1:0"\n[[line.unit]]\nmodel = 1\ndisplays = 24\n`;
  const file = join(folder, "large.toml");
  await writeFile(file, Array.from({ length: 500 }, (_, number) => line(number)).join(""));
  const { daemon, page } = await setUp(t, browser, ["--config", file]);
  /** @type {string[][]} */
  const watched = [];
  page.on("websocket", (socket) =>
    socket.on("framesent", ({ payload }) => watched.push(JSON.parse(String(payload)).watch ?? [])),
  );

  await page.goto(daemon.url);
  await page.locator("[href$='n0.A0.A0'] canvas").waitFor();
  await page.getByRole("searchbox").fill("n499");
  await page.locator("[href$='n499.A0.A0'] canvas").waitFor();
  await page.getByRole("searchbox").fill("");
  await page
    .locator(".line")
    .nth(250)
    .evaluate((section) => section.scrollIntoView());
  await page.locator("[href$='n250.A0.A0'] canvas").waitFor();
  assert(watched.every((ids) => ids.length < 100));
  assert((await page.locator("canvas").count()) < 100);
  assert((await page.locator(".tile").count()) < 1000);
});

test("the printer's paper grows, is downloaded, and stops at its switch", async (t) => {
  const { daemon, page } = await setUp(t, browser, []);
  await page.goto(`${daemon.url}#/station/${PRINTER}`);
  await page.getByText("Nothing has been printed yet").waitFor();
  await daemon.host("write", "A0A2", "FIRST LINE");
  await sees(page, ".paper", "FIRST LINE");

  await page.getByRole("switch", { checked: true }).click();
  await sees(page, ".status", "Not ready");
  await daemon.press(FIRST, "SECOND LINE{print}");
  assert.doesNotMatch(await download(page, "Download"), /SECOND/);
  await page.getByRole("switch", { checked: false }).click();
  await sees(page, ".paper", "SECOND LINE");
  assert.match(await download(page, "Download"), /^FIRST LINE\s*SECOND LINE\n$/);
});

test("the monitor decodes the line, folds idle polls, and gives a trace", async (t) => {
  const { daemon, page } = await setUp(t, browser, ["--demo"]);
  await page.goto(`${daemon.url}#/monitor/main`);
  await sees(page, "tr", /\d\d+ more idle polls/);
  await daemon.press(FIRST, "1{enter}");
  await sees(page, "tr[data-from='2848']", 'STX A0 "1" ETX');
  await sees(page, "tr[data-from='Host']", "THIS TEXT LIVES");
  assert.match(await download(page, "Download trace"), /^trace 1$[^]*^< STX A0 "1" ETX/m);
});

test("a host's text is text everywhere", async (t) => {
  const { daemon, page } = await setUp(t, browser, []);
  const markup = "<IMG SRC=X ONERROR=ALERT(1)>&AMP;";
  await daemon.host("write", "A0A0", markup);
  await daemon.host("write", "A0A2", markup);
  for (const [address, place] of [
    [`station/${FIRST}`, ".twin"],
    [`station/${PRINTER}`, ".paper"],
    ["monitor/main", ".log"],
    ["station/<img>", ".picture"],
  ]) {
    await page.goto(`${daemon.url}#/${address}`);
    await sees(page, place, markup);
    assert.equal(await page.locator("img").count(), 0);
  }
  await sees(page, ".notice", "There is no station");
});

test("a station's link may have any spelling that the routes take", async (t) => {
  const { daemon, page } = await setUp(t, browser, []);
  for (const [link, id] of [
    ["station/a0a1", "main.A0.A1"],
    ["station/MAIN.A0A2", PRINTER],
    ["station/A0.A0", FIRST],
    ["kiosk/a0.a1", "main.A0.A1"],
  ]) {
    await page.goto(`${daemon.url}#/${link}`);
    await sees(page, "h1", id);
  }
  await page.goto(`${daemon.url}#/kiosk/A0B0`);
  await sees(page, ".twin", "NO STATION 'A0B0'");
});
