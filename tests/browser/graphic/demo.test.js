// The 2250's demonstration, as a visitor finds it.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { DESKTOP, PHONE, TOKEN, launch, newPage, sees, setUp } from "../harness.js";
import { DEMO, Hand, MENU, seesLight, viewWhere } from "./visitor.js";

const browser = await launch();
after(() => browser.close());

for (const [pointer, device, terminal, colour] of /** @type {const} */ ([
  ["mouse", DESKTOP, "2250", "blue"],
  ["finger", PHONE, "3250", "green"],
])) {
  test(`with a ${pointer} at a ${terminal}, a visitor picks, sketches and turns`, async (t) => {
    const args = ["--terminal", terminal, "--demo", "--public"];
    const { daemon, page } = await setUp(t, browser, args, { device, environment: TOKEN });
    await page.goto(daemon.url);
    const hand = await Hand.at(page, daemon);
    await hand.pick("SKETCH");
    await sees(page, ".twin", "AND DRAW");
    assert.equal(await page.title(), `IBM ${terminal}`);

    // The press is between the dots, and goes to the one at (1024, 968).
    await hand.press({ x: 1060, y: 1000 });
    for (let x = 1024; x <= 1624; x += 200) {
      await hand.move({ x: x + 36, y: 1000 });
      const isThere = (/** @type {number[]} */ it) => Math.hypot(it[2] - x, it[3] - 968) < 30;
      await viewWhere(daemon, ({ vectors }) => vectors.some(isThere));
    }
    await hand.release();
    await viewWhere(daemon, ({ points }) => points.length === 29 * 25);
    await seesLight(page, { x: 1340, y: 968 }, colour);
    await seesLight(page, { x: 1340, y: 1160 }, "dark");

    await hand.pick("MENU");
    await sees(page, ".twin", MENU);
    const { writes } = await viewWhere(daemon, () => true);
    await hand.pick("TURN A SOLID");
    // It is drawn, and then turns by itself for 15 steps.
    const atRest = await viewWhere(daemon, (view) => view.writes > writes + 15);
    await sees(page, ".twin", "ANOTHER SOLID");
    const lit = page.getByRole("button", { name: /^Function key \d+, lit$/ });
    assert.deepEqual(await lit.allTextContents(), ["0", "1", "2", "3", "4", "5"]);
    await (device === PHONE ? lit.nth(3).tap() : lit.nth(3).click());
    await viewWhere(
      daemon,
      ({ running, vectors }) => running && String(vectors) !== String(atRest.vectors),
    );
  });
}

test("a visitor waits at a 2250, and then gets the menu with nothing of the last one's", async (t) => {
  const args = [...DEMO, "--public", "--displays", "1"];
  const { daemon, page } = await setUp(t, browser, args, { environment: TOKEN });
  await page.goto(daemon.url);
  await sees(page, ".twin", MENU);
  await page.keyboard.press("F3");
  await sees(page, ".twin", "WHAT IS YOUR NAME?");
  await page.keyboard.type("secret\nhalf");
  await sees(page, ".twin", /GOOD DAY, SECRET.*HALF/);

  const next = await newPage(t, browser);
  let received = "";
  next.on("websocket", (socket) => socket.on("framereceived", (it) => (received += it.payload)));
  await next.goto(daemon.url);
  await sees(next, ".graphic .twin", "ALL DISPLAYS ARE TAKEN");
  await page.evaluate(() => (location.hash = "#/kiosk/nowhere"));
  await sees(next, ".twin", MENU);
  assert(received.includes(MENU) && !/SECRET|HALF/.test(received));
  assert.equal(await next.locator(".alarm").textContent(), "");
});
