// A public server's page.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { TOKEN, launch, newPage, sees, setUp, signIn } from "./harness.js";
import { ReverseProxy } from "./proxy.js";

const browser = await launch();
after(() => browser.close());

const PUBLIC = ["--demo", "--public"];
const options = { environment: TOKEN };

test("a visitor gets a display and a way to sign in, whatever the link", async (t) => {
  const { daemon, page } = await setUp(t, browser, PUBLIC, options);
  await page.goto(`${daemon.url}#/monitor/main`);
  await sees(page, ".twin", "DISPLAY COREFILE");
  assert.deepEqual(await page.getByRole("link").allTextContents(), ["Staff sign in"]);
  await page.getByRole("link").click();
  await signIn(page);
  await sees(page, ".monitor h1", "Line main");

  await page.goto(`${daemon.url}#/kiosk`);
  await sees(page, ".twin", "DISPLAY COREFILE");
  assert.equal(await page.getByRole("link").count(), 0);
  assert.equal(await page.locator("button:visible:not(.keyboard *)").count(), 0);
});

test("a visitor's display survives a reload and a loss of signal", async (t) => {
  const { daemon, page } = await setUp(t, browser, PUBLIC, options);
  const proxy = await ReverseProxy.start(t, daemon);
  await page.goto(proxy.url);
  await sees(page, ".twin", "▶");
  await page.keyboard.type("2 mine");
  await sees(page, ".twin", "2 MINE");
  await page.reload();
  await sees(page, ".twin", "2 MINE");

  proxy.interrupt((response) => response.destroy());
  await sees(page, "#connection", "Trying again");
  const other = await newPage(t, browser);
  await other.goto(daemon.url);
  await sees(other, "h1", "main.A0.A1");
  proxy.restore();
  await sees(page, "#connection", /^$/);
  await page.keyboard.type(" still");
  await sees(page, ".twin", "2 MINE STILL");
});

test("an abandoned display warns, and goes clean to the visitor who waits", async (t) => {
  const args = [...PUBLIC, "--displays", "1", "--idle-reset", "6"];
  const { daemon, page } = await setUp(t, browser, args, options);
  const next = await newPage(t, browser);
  await next.goto(`${daemon.url}healthz`);
  let received = "";
  next.on("websocket", (socket) => socket.on("framereceived", (it) => (received += it.payload)));

  await page.goto(`${daemon.url}#/kiosk`);
  await sees(page, ".twin", "▶");
  await page.keyboard.type("2\nsecret");
  await sees(page, ".twin", "SECRET");
  await Promise.all([
    next.goto(`${daemon.url}#/kiosk`).then(() => sees(next, ".twin", "ALL DISPLAYS ARE TAKEN")),
    page.getByText("This display will be reset in").first().waitFor(),
  ]);
  await sees(page, ".twin", "PRESS A KEY TO BEGIN");
  await sees(next, ".twin", "DISPLAY COREFILE");
  assert(received.includes("COREFILE") && !received.includes("SECRET"));

  await page.keyboard.press("x");
  await sees(page, ".status", "You are number 1 in line. Please wait.");
});
