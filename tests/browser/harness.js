// Runs the built daemon, and Chromium at its page.

import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import axe from "axe-core";
import { chromium } from "playwright-core";

/** @import { TestContext } from "node:test" */
/** @import { Browser, BrowserContextOptions, Page } from "playwright-core" */

/** How long a test waits before it calls something hung. */
export const PATIENCE = 60_000;
const BUILT = fileURLToPath(new URL("../../target/debug/", import.meta.url));

export const FIRST = "main.A0.A0";
export const DESKTOP = { viewport: { width: 1280, height: 860 } };
export const PHONE = {
  viewport: { width: 390, height: 780 },
  deviceScaleFactor: 2,
  isMobile: true,
  hasTouch: true,
};

/** The windows in which the screen and ENTER must be in view together. */
export const SIZES = {
  "390x664": { ...PHONE, viewport: { width: 390, height: 664 } },
  "360x600": { ...PHONE, viewport: { width: 360, height: 600 } },
  "844x340": { ...PHONE, viewport: { width: 844, height: 340 } },
  "390x340": { ...PHONE, viewport: { width: 390, height: 340 } },
  "768x1024": { ...PHONE, viewport: { width: 768, height: 1024 } },
  "1366x650": { viewport: { width: 1366, height: 650 } },
  "1920x1080": { viewport: { width: 1920, height: 1080 } },
  "3840x2160": { viewport: { width: 3840, height: 2160 } },
};
export const TOKEN = { IBM2848_TOKEN: "sesame" };

export class Daemon {
  /**
   * Starts it on free ports, except where `args` name others.
   * @param {string[]} args
   * @param {Record<string, string>} [environment]
   */
  static async start(args, environment) {
    const free = ["--http", "--telnet", ...(args.includes("--config") ? [] : ["--listen"])]
      .filter((flag) => !args.includes(flag))
      .flatMap((flag) => [flag, "127.0.0.1:0"]);
    const child = spawn(process.env.IBM2848D ?? join(BUILT, "ibm2848d"), [...args, ...free], {
      env: { ...process.env, RUST_LOG: "error", ...environment },
      stdio: ["ignore", "pipe", "inherit"],
    });
    let banner = "";
    for await (const line of createInterface(child.stdout)) {
      if (line.startsWith("Ready")) return new Daemon(child, banner);
      banner += `${line}\n`;
    }
    throw new Error("ibm2848d did not start");
  }

  /**
   * @param {import("node:child_process").ChildProcess} child
   * @param {string} banner
   */
  constructor(child, banner) {
    this.child = child;
    this.exited = once(child, "exit");
    this.http = banner.match(/Browser.*?(127[\d.:]+)/)?.[1] ?? assert.fail(banner);
    this.line = banner.match(/listens on (127[\d.:]+)/)?.[1] ?? assert.fail(banner);
    this.url = `http://${this.http}/`;
  }

  async stop() {
    this.child.kill("SIGKILL");
    await this.exited;
  }

  /**
   * @param {string} id
   * @param {string} keys
   */
  async press(id, keys) {
    const body = JSON.stringify({ keys });
    const response = await fetch(`${this.url}api/stations/${id}/keys`, { method: "POST", body });
    assert.equal(response.status, 200, await response.text());
  }

  /**
   * Runs `btam` as its host.
   * @param {string[]} args
   */
  async host(...args) {
    const btam = process.env.BTAM ?? join(BUILT, "btam");
    return (await promisify(execFile)(btam, ["--connect", this.line, ...args])).stdout;
  }
}

/** Playwright turns the sandbox off unless it is told otherwise, and only root needs that. */
export function launch() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const executablePath = folders.map((folder) => join(folder, "chromium")).find(existsSync);
  assert(executablePath, "chromium is not on PATH");
  const quiet = ["gpu", "quic", "background-networking", "component-update", "sync"];
  const args = ["--no-first-run", ...quiet.map((feature) => `--disable-${feature}`)];
  return chromium.launch({ executablePath, args, chromiumSandbox: process.getuid?.() !== 0 });
}

/**
 * A daemon and a blank page that last as long as the test, which fails if the page's code does.
 * @param {TestContext} test
 * @param {Browser} browser
 * @param {string[]} args
 * @param {{device?: BrowserContextOptions, environment?: Record<string, string>}} [options]
 */
export async function setUp(test, browser, args, { device = DESKTOP, environment } = {}) {
  const daemon = await Daemon.start(args, environment);
  test.after(() => daemon.stop());
  return { daemon, page: await newPage(test, browser, device) };
}

/**
 * A page in a browser of its own.
 * @param {TestContext} test
 * @param {Browser} browser
 * @param {BrowserContextOptions} device
 */
export async function newPage(test, browser, device = DESKTOP) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const context = await browser.newContext({ ...device, permissions });
  context.setDefaultTimeout(PATIENCE);
  const page = await context.newPage();
  /** @type {string[]} */
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => {
    if (message.text().includes("Content Security Policy")) errors.push(message.text());
  });
  test.after(async () => {
    await context.close();
    assert.deepEqual(errors, []);
  });
  return page;
}

/**
 * @param {Page} page
 * @param {string} token
 */
export async function signIn(page, token = TOKEN.IBM2848_TOKEN) {
  await page.getByLabel("token").fill(token);
  await Promise.all([page.waitForEvent("load"), page.keyboard.press("Enter")]);
}

/**
 * Waits until an element has `text` in it.
 * @param {Page} page
 * @param {string} selector
 * @param {string | RegExp} text
 */
export function sees(page, selector, text) {
  return page.locator(selector, { hasText: text }).first().waitFor({ state: "attached" });
}

/**
 * Opens a display, and waits for its first view.
 * @param {Page} page
 * @param {Daemon} daemon
 */
export async function openDisplay(page, daemon, id = FIRST) {
  await page.goto(`${daemon.url}#/station/${id}`);
  await sees(page, ".station h1", id);
  await sees(page, ".station .status", /./);
}

/**
 * Fails if axe-core finds anything.
 * @param {Page} page
 * @param {string} view
 */
export async function checkAccessibility(page, view) {
  await page.evaluate(axe.source);
  /** @type {axe.AxeResults} */
  const { violations } = await page.evaluate("axe.run()");
  const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  assert.deepEqual(found, [], view);
}
