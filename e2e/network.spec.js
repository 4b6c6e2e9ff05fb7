// Each test holds back or drops a request, so that one order of events, which a busy machine gives by chance, is certain.

import { expect, test } from "@playwright/test";
import {
  box,
  button,
  cell,
  importCells,
  move,
  permalink,
  point,
  saved,
  sentence,
  twisted,
  verdict,
} from "./helpers.js";

// Promise.withResolvers, which Node 20 lacks.
function signal() {
  let resolve;
  const promise = new Promise((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}

// Holds back the answer to the next request that matches. It is "held" once the server has given it.
async function hold(page, pattern) {
  const [held, open] = [signal(), signal()];
  const handle = async (route) => {
    const response = await route.fetch();
    held.resolve();
    await open.promise;
    await route.fulfill({ response });
  };
  await page.route(pattern, handle, { times: 1 });
  const release = async () => {
    const finished = page.waitForEvent("requestfinished", (request) => pattern.test(request.url()));
    open.resolve();
    await finished;
    // By its next frame the page has done what it does with the answer.
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
  };
  return { held: held.promise, release };
}

const drop = (page, pattern) => page.route(pattern, (route) => route.abort(), { times: 1 });

const fiber = { op: "fiber", matrix: [[1, 1, 1]], margins: [2] };

test("no control can be used before its script listens", async ({ page }) => {
  await importCells(page, [twisted]);
  for (const [address, control] of [
    [await permalink(page.request, fiber), move(page, "move 1")],
    [page.url(), box(page, "Matrix B")],
  ]) {
    const script = await hold(page, /lib\/dom\.js/);
    await page.goto(address, { waitUntil: "commit" });
    await expect(page.locator("footer")).toHaveCSS("margin-top", "80px");
    await expect(control).toHaveCount(0);
    await script.release();
    await expect(control).toBeVisible();
  }
});

test("a click is not lost to an answer that comes while the button is down", async ({ page }) => {
  await page.goto(await permalink(page.request, fiber));
  const answer = await hold(page, /\/figure\?/);
  await button(page, "Raise b₁").click();
  await answer.held;
  await page.mouse.down();
  await answer.release();
  await page.mouse.up();
  await expect(point(page, "4 0 0")).toBeVisible();
});

test("a late preview does not replace a newer one", async ({ page }) => {
  await importCells(page, [{ id: "b", kind: "source", fields: { matrix: "1" } }]);
  const type = async (text) => {
    await box(page, "Matrix B").fill(text);
    await saved(page);
  };
  // The first request for two columns reaches the server only when there are three.
  const first = signal();
  await page.route(/region=preview/, first.resolve, { times: 1 });
  await type("1 2");
  const late = await first.promise;
  await type("1 2 3");
  const response = await late.fetch();
  await type("1 2");
  await expect(page.locator(".preview")).toContainText("2 columns");
  await Promise.all([page.waitForEvent("requestfinished", (r) => r === late.request()), late.fulfill({ response })]);
  await button(page, "+ Text").click();
  await expect(cell(page, 1)).toBeVisible();
  await expect(cell(page, 0).locator(".preview")).toContainText("2 columns");
});

test("a new cell and its result appear although their first requests fail", async ({ page }) => {
  await importCells(page, [twisted]);
  await expect(sentence(page)).toContainText("3 moves");
  await drop(page, /region=output/);
  await box(page, "Matrix B").fill("1 2");
  await button(page, "Run").click();
  await expect(sentence(page)).toContainText("1 move");
  await drop(page, /view=edit/);
  await button(page, "Fiber graph →").click();
  await expect(verdict(page)).toContainText("Connected");
});
