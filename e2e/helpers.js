import { readFile } from "node:fs/promises";
import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";

export const button = (within, name) => within.getByRole("button", { name, exact: true });
export const box = (within, name) => within.getByRole("textbox", { name, exact: true });
export const cell = (page, index) => page.locator(".cell").nth(index);
export const sentence = (within) => within.locator(".sentence");
export const verdict = (within, index = 0) => within.locator(".verdicts p").nth(index);
export const move = (within, name) => within.getByRole("checkbox", { name: new RegExp(`^${name}\\b`) });
export const point = (within, name) => within.locator(".nodes").getByRole("button", { name, exact: true });
export const saved = (page) => expect(page.locator(".saved")).toHaveText("Saved");

// Clicks a switch of a figure, and waits until the server has drawn it.
export async function flip(within, box) {
  await box.click();
  await expect(within.locator("fiber-figure[aria-busy]")).toHaveCount(0);
}

export const twisted = { id: "basis", kind: "markov", fields: { matrix: "1 1 1 1\n0 1 2 3" } };

// Opens a new notebook with these cells, which start to run.
export async function importCells(page, cells, title = "A notebook") {
  const buffer = Buffer.from(JSON.stringify({ format: "fiberlift-notebook", version: 1, title, cells }));
  await page.goto("/");
  await page.getByLabel("Import a notebook").setInputFiles({ name: "n.json", mimeType: "application/json", buffer });
  await expect(box(page, "Title")).toHaveValue(title);
}

// Follows a link to a file and returns its text.
export async function downloaded(page, link) {
  const [download] = await Promise.all([page.waitForEvent("download"), link.click()]);
  return readFile(await download.path(), "utf8");
}

// Computes a request through the API and returns the path of its permalink.
export async function permalink(request, body) {
  const answer = await (await request.post("/api/v1/results", { data: body })).json();
  expect(answer.error).toBeUndefined();
  const report = async () => (await request.get(`/api/v1/results/${answer.id}`)).json();
  await expect.poll(async () => (await report()).status, { intervals: [50, 100, 250] }).not.toMatch(/queued|running/);
  expect((await report()).error).toBeUndefined();
  return answer.url;
}

// Checks the page as it stands, wide and light and then narrow and dark: no serious violation, no sideways scrolling.
export async function expectAccessible(page) {
  const viewport = page.viewportSize();
  // The second pass runs only the rules that depend on colour and size.
  const visual = ["color-contrast", "link-in-text-block", "scrollable-region-focusable"];
  for (const [width, colorScheme, runOnly] of [
    [1440, "light", undefined],
    [390, "dark", visual],
  ]) {
    await page.setViewportSize({ width, height: 900 });
    await page.emulateMedia({ colorScheme });
    const { violations } = await new AxeBuilder({ page })
      .setLegacyMode()
      .options({ resultTypes: ["violations"], runOnly })
      .analyze();
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  }
  await page.setViewportSize(viewport);
  await page.emulateMedia({ colorScheme: null });
}
