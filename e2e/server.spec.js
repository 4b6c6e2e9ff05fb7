import { expect, test } from "@playwright/test";
import { box, button, cell, downloaded, expectAccessible, move, point, saved, sentence, verdict } from "./helpers.js";

test("a mistyped address gets a page that says so, and leads home", async ({ page }) => {
  const response = await page.goto("/r/nothing");
  expect(response.status()).toBe(404);
  await expect(page.getByText("There is nothing at this address")).toBeVisible();
  await page.getByRole("link", { name: "Go to the home page" }).click();
  await expect(page.locator(".trials button")).toHaveCount(3);
  await expectAccessible(page);
});

test("under a path prefix, nothing leads out of it", async ({ page, context }) => {
  const home = `${process.env.FIBERLIFT_PREFIXED_URL}/`;
  // The server also answers without the prefix, for proxies that take it off, so a stray address would go unnoticed.
  const addresses = [];
  context.on("request", (request) => addresses.push(request.url()));
  const collectLinks = async () => {
    const links = await page.locator("*").evaluateAll((all) =>
      all
        .flatMap((element) => ["href", "src", "action", "formaction"].map((name) => element.getAttribute(name)))
        .concat(all.flatMap(({ dataset }) => [dataset.copy, dataset.convert, dataset.source]))
        .filter(Boolean)
        .map((address) => new URL(address, location.href).href),
    );
    addresses.push(...links);
  };
  const switchAllOff = async () => {
    for (const number of [1, 2, 3]) await move(page, `move ${number}`).uncheck();
  };

  await page.goto(home);
  await collectLinks();
  await button(page, "New notebook").click();
  await page.getByRole("radio", { name: "Matrix" }).check();
  const buffer = Buffer.from("1 1 1 1\n0 1 2 3");
  await page.locator("[data-into=matrix]").setInputFiles({ name: "b.txt", mimeType: "text/plain", buffer });
  await saved(page);
  await expect(box(page, "Matrix B")).toHaveValue(String(buffer));
  await button(page, "Run").click();
  await expect(sentence(page)).toContainText("3 moves");
  await page.getByText("Download ▾").click();
  expect(await downloaded(page, page.getByRole("link", { name: "4ti2" }))).toMatch(/^3 4\n/);

  await button(page, "Fiber graph →").click();
  await point(page, /./).first().click();
  await point(page, /./).last().click();
  await expect(page.locator(".path")).toContainText("A shortest path");
  await switchAllOff();
  await expect(page.locator(".path")).toContainText("No path");
  expect(await downloaded(page, page.getByRole("link", { name: "SVG" }))).toContain("Not connected");

  await button(page, "Share").click();
  await button(page, "Make an edit link").click();
  await expect(box(page, "Edit link")).toHaveValue(/#key=/);
  addresses.push(await box(page, "Edit link").inputValue());
  await collectLinks();
  await button(page, "Freeze a snapshot").click();
  await expect(page.getByText("Frozen on")).toBeVisible();
  await collectLinks();
  await cell(page, 1).getByRole("link", { name: "Permalink" }).click();
  await expect(button(page, "Copy link")).toBeVisible();
  await switchAllOff();
  await expect(verdict(page)).toContainText("Not connected");
  await expect(page).toHaveURL(/\/r\/\w+\?.*off=/);
  await collectLinks();

  expect(addresses.filter((address) => !address.startsWith(home))).toEqual([]);
  expect((await context.cookies()).map(({ path }) => path)).toEqual([new URL(home).pathname]);
});
