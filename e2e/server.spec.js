import { expect, test } from "@playwright/test";
import { expectAccessible } from "./helpers.js";

test("a mistyped address gets a page that says so, and leads home", async ({ page }) => {
  const response = await page.goto("/r/nothing");
  expect(response.status()).toBe(404);
  await expect(page.getByText("There is nothing at this address")).toBeVisible();
  await page.getByRole("link", { name: "Go to the home page" }).click();
  await expect(page.locator(".trials button")).toHaveCount(3);
  await expectAccessible(page);
});
