import { expect, test } from "@playwright/test";
import { box, button, cell, expectAccessible, importCells, sentence } from "./helpers.js";

test("a separator is chosen by clicking the complex", async ({ page }) => {
  const fields = { source: "model", model: "~ Sex*Age + Sex*Tax + Age*Vote + Tax*Vote", levels: "2", separator: "Sex" };
  await importCells(page, [{ id: "p", kind: "product", fields }]);
  await expect(cell(page, 0).locator(".problem")).toContainText("does not split");
  await cell(page, 0).locator(".preview .complex g", { hasText: "Vote" }).click();
  await expect(box(page, "Separator")).toHaveValue("Sex, Vote");
  await button(cell(page, 0), "Run").click();
  await expect(cell(page, 0).locator(".output .reading")).toContainText("[Sex Age][Sex Tax][Age Vote][Tax Vote]");
  await button(cell(page, 0), "See a glue →").click();
  await expect(cell(page, 1).getByRole("table", { name: "The padded moves, and their glues" })).toBeVisible();
  await expectAccessible(page);
});

test("the tour leads from a false PF basis to its fiber, and on to the next stop and the manual", async ({ page }) => {
  await page.goto("/");
  await button(page, "Projected fibers").click();
  const check = page.locator(".cell").filter({ has: page.getByRole("heading", { name: "Check my moves" }) });
  await expect(sentence(check)).toContainText("Not a PF basis");
  await button(check, "See the fiber that shows it →").click();
  await expect(sentence(page.locator(".cell").last())).toContainText(/not connected/i);
  await page.getByRole("button", { name: /^Next: / }).click();
  await expect(page.getByRole("button", { name: "← Previous: Projected fibers" })).toBeVisible();
  await page.getByRole("link", { name: "Manual" }).click();
  await page.getByRole("navigation").getByRole("link", { name: "The mathematics" }).click();
  await expect(page.getByRole("heading", { name: "Checking moves" })).toBeVisible();
  await expectAccessible(page);
});
