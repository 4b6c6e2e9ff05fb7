import { expect, test } from "@playwright/test";
import { box, button, downloaded, expectAccessible, permalink } from "./helpers.js";

// As a German spreadsheet saves it: semicolons, Windows-1252, a title and totals.
const saved =
  "Teeprobe;;;\r\n\r\nZuerst\\Geraten;Milch;Grüntee;Summe\r\nMilch;3;1;4\r\nGrüntee;1;3;4\r\nSumme;4;4;8\r\n";

test("from a dropped file to a p-value, its bounds and its sampled tables", async ({ page }) => {
  await page.goto("/");
  await button(page, "New notebook").click();
  await button(page, "+ Add a cell").click();
  await page.getByRole("button", { name: /^Exact test/ }).click();
  const cell = page.locator(".cell:has(test-form)").first();
  const preview = cell.locator(".preview");

  await box(cell, "Table").fill("a,b,Freq\nx,u,3\nx,v,-1\n");
  await expect(preview).toContainText("line 3: the count of (x, v) is -1, which is negative");

  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "tee.csv"));
      return transfer;
    },
    [...Buffer.from(saved, "latin1")],
  );
  await box(cell, "Table").dispatchEvent("drop", { dataTransfer });
  await expect(preview).toContainText("The model is [Zuerst][Geraten]");
  await box(cell, "Model").fill("[Poured][Guessed]");
  await expect(preview).toContainText("the variables are Zuerst, Geraten");
  await button(cell, "Independence").click();
  await expect(preview.getByRole("row", { name: "Grüntee 1 3" })).toBeVisible();
  await expect(preview).toContainText('"Summe" is the total of the other levels, and is left out');

  await button(cell, "Run").click();
  // Of the 70 ways to choose four cups, 34 are as far from chance as this one.
  await expect(cell.locator(".sentence")).toContainText("[Zuerst][Geraten] at the 5% level: exact p = 0.4857");
  await expect(cell.getByRole("img", { name: /histogram of G²/ })).toBeVisible();
  await expectAccessible(page);

  const rows = (await downloaded(page, cell.getByText("100 sampled tables"))).trim().split("\n");
  const [first, second] = rows.slice(1, 3).map((row) => row.split(",").slice(2).map(Number));
  expect(first.map((count, k) => count + second[k])).toEqual(Array(101).fill(4));

  await button(cell, "Bounds of the cells →").click();
  await expect(page.locator(".residuals").last()).toContainText("[0, 4]");
});

test("an ambiguous file is settled by a click, and a preset follows the roles", async ({ page }) => {
  await page.goto("/");
  await button(page, "New notebook").click();
  await button(page, "+ Add a cell").click();
  await page.getByRole("button", { name: /^Exact test/ }).click();
  const cell = page.locator(".cell:has(test-form)").first();
  const preview = cell.locator(".preview");

  await box(cell, "Table").fill("Centre,Arm,Deaths,N\nnorth,a,1,9\nnorth,b,5,8\nsouth,a,2,10\nsouth,b,6,9\n");
  await expect(preview).toContainText('"Deaths" may count events in groups of the size "N"');
  await preview.getByRole("button", { name: /^Each row is a group/ }).click();
  await expect(preview).toContainText("a row for each group, with a total count of 36");

  await button(cell, "Conditional independence").click();
  await expect(preview).toContainText("Mark the variables to condition on as given");
  await expect(box(cell, "Model")).toHaveValue("independence");
  const centre = preview.getByRole("combobox", { name: "Centre" });
  await centre.focus();
  await centre.selectOption("given");
  await expect(box(cell, "Model")).toHaveValue("conditional-independence(Arm, Deaths | Centre)");
  await expect(preview).toContainText("The model is [Arm Centre][Deaths Centre]");
  await expect(centre).toHaveValue("given");
  await expect(centre).toBeFocused();

  await button(cell, "Run").click();
  await expect(cell.locator(".tested")).toContainText("36 observations in 2 × 2 × 2 cells");
  await expectAccessible(page);
});

test("the permalink of a chain is whole without JavaScript, and keeps labels as text", async ({ browser, request }) => {
  const labels = ["<b>low</b>", "mid", "high"];
  const url = await permalink(request, {
    op: "exact-test",
    model: "~ Father + Son",
    variables: ["Father", "Son"].map((name) => ({ name, labels })),
    counts: [0, 12, 3, 5, 0, 9, 8, 4, 0],
    zeros: [1, 5, 9],
    force_chain: true,
    steps: 100000,
    seed: 7,
  });
  const page = await (await browser.newContext({ javaScriptEnabled: false })).newPage();
  await page.goto(url);
  await expect(page.getByRole("img", { name: /trace of G²/ })).toBeVisible();
  await expect(page.locator(".result")).toContainText("seed 7");
  await expect(page.locator(".residuals").getByRole("rowheader", { name: "<b>low</b>" })).toBeVisible();
  await expect(page.locator(".residuals").getByTitle("structural zero")).toHaveCount(3);
});
