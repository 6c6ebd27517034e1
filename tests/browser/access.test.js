// The ways in: a token, and a proxy.

import assert from "node:assert/strict";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { Daemon, FIRST, TOKEN, launch, newPage, sees, setUp, signIn } from "./harness.js";
import { ReverseProxy } from "./proxy.js";

/** @import { ServerResponse } from "node:http" */

const browser = await launch();
after(() => browser.close());
const state = await mkdtemp(join(tmpdir(), "ibm2848-"));
after(() => rm(state, { recursive: true }));
const KEEPING_STATE = ["--state-dir", state];

test("signing in keeps the link, and is asked again when the token has changed", async (t) => {
  const { daemon, page } = await setUp(t, browser, ["--demo"], { environment: TOKEN });
  const link = `${(await ReverseProxy.start(t, daemon)).url}#/station/${FIRST}`;
  await page.goto(link);
  await signIn(page, "barley");
  await sees(page, "form", "That is not the token.");
  await signIn(page);
  await sees(page, ".twin", "▶");
  assert.equal(page.url(), link);
  await page.keyboard.type("1\n");
  await sees(page, ".twin", "THIS TEXT LIVES");

  await daemon.stop();
  const again = await Daemon.start(["--http", daemon.http], { IBM2848_TOKEN: "second" });
  t.after(() => again.stop());
  await page.getByLabel("token").waitFor();
});

test("a sign-in outlasts the browser, another daemon's, and a link from another site", async (t) => {
  const { daemon, page } = await setUp(t, browser, KEEPING_STATE, { environment: TOKEN });
  const other = await Daemon.start([], { IBM2848_TOKEN: "second" });
  t.after(() => other.stop());
  await page.goto(daemon.url);
  await signIn(page);
  await page.goto(other.url);
  await signIn(page, "second");

  // A browser that is closed keeps only the cookies that have an expiry.
  const kept = (await page.context().cookies()).filter(({ expires }) => expires > 0);
  const later = await newPage(t, browser);
  await later.context().addCookies(kept);
  // To a browser, localhost and 127.0.0.1 are different sites.
  const site = await ReverseProxy.start(t, daemon);
  site.interrupt((response) => {
    response.setHeader("content-type", "text/html").end(`<a href="${daemon.url}">2260</a>`);
  });
  await later.goto(site.url.replace("127.0.0.1", "localhost"));
  await later.getByRole("link").click();
  await later.getByRole("button", { name: "Sign out" }).click();
  await later.getByLabel("token").waitFor();
  await later.goto(other.url);
  await sees(later, "h1", "Choose a display");
});

test("signing out leaves another tab with the form, or with what a visitor sees", async (t) => {
  for (const isPublic of [false, true]) {
    const args = [...KEEPING_STATE, ...(isPublic ? ["--public"] : [])];
    const { daemon, page } = await setUp(t, browser, args, { environment: TOKEN });
    await page.goto(`${daemon.url}login`);
    await signIn(page);
    await sees(page, "h1", "Choose a display");
    const otherTab = await page.context().newPage();
    await otherTab.goto(`${daemon.url}#/monitor/main`);
    await sees(otherTab, ".monitor h1", "Line main");

    await page.getByRole("button", { name: "Sign out" }).click();
    for (const tab of [page, otherTab]) {
      await (isPublic ? tab.getByText("Staff sign in") : tab.getByLabel("token")).waitFor();
    }
    assert.equal(await otherTab.locator(".monitor").count(), 0);
    assert.deepEqual(await page.context().cookies(), []);
  }
});

test("when a proxy's own sign-in has expired, the page says so", async (t) => {
  const { daemon, page } = await setUp(t, browser, []);
  const proxy = await ReverseProxy.start(t, daemon);
  await page.goto(`${proxy.url}#/kiosk`);
  /** @type {((response: ServerResponse) => void)[]} */
  const demands = [
    (response) => response.writeHead(302, { location: `${daemon.url}healthz` }).end(),
    (response) => response.writeHead(401).end("{}"),
    (response) => response.writeHead(403).end(),
    (response) => response.writeHead(200, { "content-type": "text/html" }).end("<form></form>"),
  ];
  for (const demand of demands) {
    await sees(page, ".status", "No host");
    proxy.interrupt(demand);
    await sees(page, "#connection", "Your sign-in to this site has expired.");
    proxy.restore();
    const button = page.getByRole("button", { name: "Sign in again" });
    await Promise.all([page.waitForEvent("load"), button.click()]);
  }
});

test("behind a proxy that the daemon does not know, it says what to do", async (t) => {
  const { daemon, page } = await setUp(t, browser, []);
  await page.goto((await ReverseProxy.start(t, daemon, daemon.http)).url);
  await page.getByText("give the daemon the proxy's name").waitFor();
});
