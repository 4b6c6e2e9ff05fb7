import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";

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
