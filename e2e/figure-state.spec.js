// What you see is what you send: a state leaves by every way out, and all that is said of a figure agrees with it.

import { expect, test } from "@playwright/test";
import { readRanges } from "../web/static/figure/ranges.js";
import { box, button, downloaded, flip, importCells, permalink, point, saved, verdict } from "./helpers.js";

const fields = { matrix: "1 1 1 1 1\n0 1 2 3 5", margins: "7 14", map: "1 0 0 0 0\n0 0 0 0 1" };
const rows = (text) => text.split("\n").map((row) => row.split(" ").map(Number));
const request = { op: "fiber", matrix: rows(fields.matrix), margins: [7, 14], map: rows(fields.map) };
const named = (page, name) => page.getByRole("checkbox", { name });
const drawn = (page) => expect(page.locator("fiber-figure[aria-busy]")).toHaveCount(0);

// The picture in an SVG element, as the place, shape and colour of each of its parts.
const pictureOf = (svg) => [
  svg
    .getAttribute("viewBox")
    .split(" ")
    .map(Math.round)
    .map((x) => Math.round(x / 4)),
  ...[...svg.querySelectorAll(":is(.outlines, .edge-sets) > *, .node, .mark, .labels > *")].map((part) =>
    ["d", "transform", "color"].map((name) => part.getAttribute(name)).join(),
  ),
];

async function seen(page) {
  await expect(verdict(page)).toBeVisible();
  const margins = page.locator("[name=margins], dt:text-is('Margins') + dd");
  return {
    margins: await margins.evaluate((shown) => shown.value ?? shown.textContent),
    verdicts: await page.locator(".verdicts p, .path p").allTextContents(),
    switches: await page.locator(".switches input").evaluateAll((boxes) => boxes.map(({ checked }) => checked)),
    picture: await page.locator(".stage > svg").evaluate(pictureOf),
  };
}

// Changes the margins, the switches, the path, the turn and the zoom.
async function play(page, steps) {
  for (let k = 0; k < steps; k++) await flip(page, button(page, "Raise b₂"));
  for (const name of ["g₃", "g₂"]) await flip(page, named(page, name));
  for (const name of [/^1 1, under/, /^2 1, under/]) await point(page, name).click();
  await drawn(page);
  await point(page, /^1 1, under/).press("Shift+ArrowRight");
  await expect(page.locator(".stage[data-shown*=turn]")).toHaveCount(1);
  await drawn(page);
  await button(page, "Zoom in").click();
  return seen(page);
}

// Opens something in a browser that has seen nothing, and expects it to look the same.
async function expectElsewhere(browser, want, open, options) {
  const page = await browser.newPage(options);
  await (typeof open === "string" ? page.goto(open) : open(page));
  expect(await seen(page)).toEqual(want);
  await page.close();
}

async function copied(page) {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await button(page, "Copy link").click();
  return page.evaluate(() => navigator.clipboard.readText());
}

async function exportAndImport(page) {
  await page.getByText("More ▾").click();
  const buffer = Buffer.from(await downloaded(page, page.getByRole("link", { name: "Export to a file" })));
  return async (other) => {
    await other.goto("/");
    await other.getByLabel("Import a notebook").setInputFiles({ name: "n.json", mimeType: "application/json", buffer });
  };
}

async function leave(page, control) {
  const before = page.url().split("?")[0];
  await control.click();
  await page.waitForURL((address) => address.href.split("?")[0] !== before);
  return page.url();
}

test("a state leaves a notebook by every way out", async ({ page, browser }) => {
  await importCells(page, [{ id: "f", kind: "fiber", fields }]);
  const want = await play(page, 2);
  expect(want.margins).toBe("7 16");
  expect(want.verdicts[0]).toBe("The projected fiber is not connected: 4 components among 10 points.");
  expect(want.verdicts[2]).toContain("takes 1 move");

  const svg = await downloaded(page, page.getByRole("link", { name: "SVG" }));
  const file = await browser.newPage();
  await file.setContent(svg);
  expect(await file.locator("svg svg").evaluate(pictureOf)).toEqual(want.picture);
  await file.close();
  for (const text of [svg, await downloaded(page, page.getByRole("link", { name: "TikZ" }))]) {
    for (const said of [want.verdicts[0], "a shortest path", "Switched"]) expect(text).toContain(said);
  }
  await expectElsewhere(browser, want, await page.getByRole("link", { name: "Permalink" }).getAttribute("href"));
  await expectElsewhere(browser, want, await exportAndImport(page));
  await saved(page);
  await page.reload();
  expect(await seen(page)).toEqual(want);
  await expect(page.locator(".cell.stale")).toHaveCount(0);
  await expectElsewhere(browser, want, page.url());

  await page.getByText("More ▾").click();
  await expectElsewhere(browser, want, await leave(page, button(page, "Fork")));
  await button(page, "Share").click();
  const snapshot = await leave(page, button(page, "Freeze a snapshot"));
  await expectElsewhere(browser, want, snapshot, { javaScriptEnabled: false });

  // A reader changes nothing that is stored, and still sends what they see.
  await flip(page, button(page, "Lower b₂"));
  const other = await seen(page);
  expect(other.margins).toBe("7 15");
  await expectElsewhere(browser, other, await copied(page));
  await expectElsewhere(browser, other, await exportAndImport(page));
  await page.reload();
  expect(await seen(page)).toEqual(other);
  await expectElsewhere(browser, other, await leave(page, button(page, "Fork")));
  await expectElsewhere(browser, want, snapshot);

  // What is typed wins over what was stepped.
  await box(page, "Margins").fill("7 14");
  await page.keyboard.press("Enter");
  await expect(verdict(page)).toHaveText("The projected fiber is connected: 10 points.");
});

test("a state leaves a permalink by every way out", async ({ page, browser }) => {
  await page.goto(await permalink(page.request, request));
  const want = await play(page, 1);
  expect(want.margins).toBe("7 15");
  const link = await copied(page);
  await expectElsewhere(browser, want, link, { javaScriptEnabled: false });
  await expect(page.locator(".citation").first()).toContainText(link);
  await expect(page).toHaveURL(link);
  await page.reload();
  expect(await seen(page)).toEqual(want);
  await expectElsewhere(browser, want, await leave(page, button(page, "Fork into a notebook")));
});

test("in random states the title, the headline and the colours of both panels agree", async ({ page }) => {
  await page.goto(await permalink(page.request, request));
  let seed = 12;
  const random = (n) => {
    seed = (seed * 48271) % 2147483647;
    return seed % n;
  };
  let before = new Map();
  const counts = new Set();
  for (let round = 0; round < 24; round++) {
    const stepped = random(4) === 0;
    await flip(
      page,
      stepped ? button(page, random(2) ? "Raise b₂" : "Lower b₂") : page.locator(".switches input").nth(random(4)),
    );
    const points = await page
      .locator(".node:not(.hole)")
      .evaluateAll((nodes) =>
        nodes.map((node) => [node.ariaLabel.split(",")[0].split(" ").map(Number), getComputedStyle(node).color]),
      );
    const below = new Map(points.filter(([u]) => u.length === 2).map(([u, colour]) => [String(u), colour]));
    const above = points.filter(([u]) => u.length === 5);
    expect(above.length).toBeGreaterThan(below.size);
    for (const [x, colour] of above) expect(colour).toBe(below.get(String([x[0], x[4]])));

    // The engine, asked for the margins above the figure and the switches beside it, counts the components by itself.
    const margins = (await page.locator("dt:text-is('Margins') + dd").textContent()).split(" ").map(Number);
    const off = await page
      .locator(".switches input:not(:checked)")
      .evaluateAll((all) => all.map(({ dataset }) => ({ ...dataset })));
    const said = await page.locator("dt:text-is('Moves switched off') + dd").allTextContents();
    expect(said.join()).toBe(off.map(({ key }) => key).join(", "));
    const asked = { ...request, margins, without_moves: off.flatMap(({ moves }) => readRanges(moves)) };
    const { fiber } = await (await page.request.get(`${await permalink(page.request, asked)}/result.json`)).json();
    const { components, component, vertices } = fiber.projection;
    counts.add(components);
    const headline = page.locator(".sentence");
    await expect(headline).toContainText(components === 1 ? "is connected" : `not connected: ${components} components`);
    await expect(page).toHaveTitle(`${await headline.textContent()} · Fiberlift`);
    await expect(verdict(page, 1)).toContainText(`in ${fiber.graph.components} component`);

    const now = new Map();
    for (let c = 1; c <= components; c++) {
      const part = vertices.filter((_, i) => component[i] === c);
      const colours = new Set(part.map((u) => below.get(String(u))));
      expect(colours.size).toBe(1);
      now.set(part.join(" "), ...colours);
    }
    expect(new Set(now.values()).size).toBe(Math.min(components, 7));
    for (const [part, colour] of stepped ? [] : now) expect(colour).toBe(before.get(part) ?? colour);
    before = now;
  }
  expect(counts.size).toBeGreaterThan(2);
});
