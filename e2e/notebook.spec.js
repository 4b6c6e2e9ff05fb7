import { expect, test } from "@playwright/test";
import { box, button, cell, downloaded, expectAccessible, importCells, saved, sentence, twisted } from "./helpers.js";

async function addCell(page, title) {
  const before = await page.locator(".cell").count();
  await button(page, "+ Add a cell").click();
  await page
    .getByRole("dialog")
    .getByRole("button", { name: new RegExp(`^${title}`) })
    .click();
  await expect(cell(page, before)).toBeVisible();
  return cell(page, before);
}

const text = (id) => ({ id, kind: "text", fields: { text: id } });

test("from a model to a basis, a fiber graph and a link that reads without JavaScript", async ({ page, browser }) => {
  await page.goto("/");
  await button(page, "New notebook").click();
  await page.getByRole("radio", { name: "Model" }).check();
  await box(page, "Model").fill("[12][13][24][34]");
  await box(page, "Levels").fill("3,2,3,3");
  await expect(page.locator(".preview").getByRole("img", { name: "The complex [12][13][24][34]" })).toBeVisible();
  await expect(page.locator(".preview")).toContainText("3 × 2 × 3 × 3 table, 54 cells");
  await page.keyboard.press("Shift+Enter");
  await expect(sentence(page)).toContainText("1,953 moves of degree at most 6, minimal, proved");
  await expect(page.locator(".plan")).toContainText("[24][34]");

  await page.getByRole("link", { name: "Tableaux" }).click();
  await page.getByRole("link", { name: "Next →" }).click();
  await expect(page.getByText("25–48 of 1,953")).toBeVisible();
  await page.getByRole("link", { name: "Vectors" }).click();
  await page.getByRole("link", { name: "Degree 4 (1,080)" }).click();
  await expect(page.getByRole("rowheader", { name: "82", exact: true })).toBeVisible();
  await page.getByText("Download ▾").click();
  const file = await downloaded(page, page.getByRole("group", { name: "All moves" }).getByText("4ti2"));
  expect(file.split("\n", 1)).toEqual(["1953 54"]);
  expect(file.trim().split("\n")).toHaveLength(1954);

  await button(page, "Fiber graph →").click();
  await expect(sentence(cell(page, 1))).toContainText(/connect/i);
  await expect(cell(page, 1).locator(".output svg").first()).toBeVisible();
  await expect(cell(page, 1).getByLabel("Take the source from")).toContainText("from cell 1");
  await expectAccessible(page);

  const colleague = await (await browser.newContext({ javaScriptEnabled: false })).newPage();
  await colleague.goto(await cell(page, 0).getByRole("link", { name: "Permalink" }).getAttribute("href"));
  await expect(sentence(colleague)).toContainText("1,953 moves");
  await colleague.getByRole("link", { name: "Tableaux" }).click();
  await expect(colleague.locator(".tableau")).toHaveCount(24);
  await colleague.getByRole("link", { name: "The whole result" }).click();
  await button(colleague, "Fork into a notebook").click();
  await expect(box(colleague, "Levels")).toHaveValue("3, 2, 3, 3");
  await colleague.context().close();
});

test("a matrix is pasted or uploaded, and bad input is named and kept", async ({ page }) => {
  await importCells(page, [twisted]);
  const matrix = box(page, "Matrix B");
  await matrix.fill("np.array([[1, 1, 1],\n          [0, 1, 2]])");
  await expect(page.locator(".preview")).toContainText("2 rows, 3 columns");
  await button(page, "Run").click();
  await expect(sentence(page)).toContainText("1 move of degree 2");

  await matrix.fill("1 1 1\n0 1");
  await matrix.press("Shift+Enter");
  await expect(page.locator(".problem")).toContainText("Matrix B: line 2");
  await expect(matrix).toHaveAttribute("aria-invalid", "true");
  await page.reload();
  await expect(matrix).toHaveValue("1 1 1\n0 1");

  const buffer = Buffer.from("\ufeff2 5\r\n1 1 1 1 1\r\n0 1 2 3 4\r\n", "utf16le");
  await page.locator("[data-into=matrix]").setInputFiles({ name: "quartic.mat", mimeType: "text/plain", buffer });
  await expect(page.locator(".preview")).toContainText("2 rows, 5 columns");
  await button(page, "Run").click();
  await expect(sentence(page)).toContainText("6 moves of degree 2");

  await page.getByRole("radio", { name: "Model" }).check();
  await box(page, "Model").fill("[12][13");
  await box(page, "Levels").fill("2");
  await page.keyboard.press("Enter");
  await expect(page.locator(".problem")).toContainText("Model:");
});

test("a cell uses an earlier one and goes stale with it", async ({ page }) => {
  await importCells(page, [twisted]);
  const check = await addCell(page, "Check");
  await check.getByLabel("Take the source from").selectOption("basis");
  await check.getByLabel("Take the moves from").selectOption("basis");
  await expect(box(check, "Matrix B")).toBeHidden();
  await button(check, "Run").click();
  await expect(sentence(check)).toContainText("A Markov basis, proved");

  await box(cell(page, 0), "Matrix B").fill("1 2 3");
  await expect(page.getByText("Stale:")).toHaveCount(2);
  await button(page, "Run all").click();
  await expect(sentence(cell(page, 0))).toContainText("2 moves");
  await expect(page.locator(".stale, .busy")).toHaveCount(0);
});

test("cells are written, moved, doubled, deleted and brought back", async ({ page }) => {
  await importCells(page, [text("one"), text("two")]);
  const texts = page.locator(".cell .preview");
  await button(page, "+ Text").click();
  await box(cell(page, 2), "Text").fill("**three** $\\frac{a}{b}$ <script>");
  await page.keyboard.press("Shift+Enter");
  await expect(cell(page, 2).locator("math mfrac")).toBeVisible();
  await expect(box(cell(page, 2), "Text")).toBeHidden();
  await button(cell(page, 2), "Move up").click();
  await expect(texts).toHaveText(["one", "three ab <script>", "two"]);
  await button(cell(page, 0), "Duplicate").click();
  await expect(texts).toHaveText(["one", "one", /three/, "two"]);
  await button(cell(page, 2), "Delete").click();
  await expect(texts).toHaveText(["one", "one", "two"]);
  await button(page, "Undo").click();
  await expect(texts).toHaveCount(4);
  await box(page, "Title").fill("Counting");
  await page.keyboard.press("Enter");
  await expect(page).toHaveTitle(/Counting/);
  await page.reload();
  await expect(texts).toHaveText(["one", "one", /three/, "two"]);

  await page.getByText("More ▾").click();
  await button(page, "Delete notebook").click();
  await expect(page.getByText("The notebook was deleted")).toBeVisible();
  await expect(page.getByRole("link", { name: "Counting" })).toHaveCount(0);
  await button(page, "Undo").click();
  await page.getByRole("link", { name: "Fiberlift" }).click();
  await expect(page.getByRole("link", { name: "Counting" })).toBeVisible();
});

test("two tabs never overwrite each other silently, and nothing typed offline is lost", async ({ page, context }) => {
  await importCells(page, [twisted]);
  await expect(sentence(page)).toBeVisible();
  const other = await context.newPage();
  await other.goto(page.url());
  const [mine, theirs] = [box(page, "Matrix B"), box(other, "Matrix B")];
  const collide = async (here, there) => {
    await page.route("**/save", (route) => route.abort());
    await mine.fill(here);
    await expect(page.locator(".saved")).toContainText("cannot be reached");
    await other.reload();
    await theirs.fill(there);
    await saved(other);
    await page.unrouteAll();
    await mine.blur();
    await expect(page.getByRole("alert")).toContainText("changed or deleted in another tab");
    await expect(mine).toHaveValue(here);
  };
  await collide("1 2", "1 3");
  await button(page, "Take theirs").click();
  await expect(mine).toHaveValue("1 3");
  await collide("1 4", "1 5");
  await button(page, "Keep mine").click();
  await saved(page);
  await other.reload();
  await expect(theirs).toHaveValue("1 4");
});

test("a long run shows its progress and can be cancelled", async ({ page }) => {
  await importCells(page, [{ id: "long", kind: "graver", fields: { model: "[12][13][23]", levels: "4" } }]);
  await expect(page.locator(".status")).toContainText("so far");
  await button(page, "Cancel").click();
  await expect(page.locator(".status")).toHaveText("Cancelled.");
  await expect(button(page, "Run")).toBeVisible();
});

test("a notebook is shared to read, to cite, to edit and as a file", async ({ page, browser }) => {
  await importCells(page, [twisted], "Shared");
  await expect(sentence(page)).toContainText("3 moves");
  const address = page.url();
  const guest = await (await browser.newContext()).newPage();
  await guest.goto(address);
  await expect(sentence(guest)).toContainText("3 moves");
  await expect(guest.getByRole("textbox")).toHaveCount(0);

  await button(page, "Share").click();
  await button(page, "Make an edit link").click();
  await expect(box(page, "Edit link")).toHaveValue(/#key=/);
  const editLink = await box(page, "Edit link").inputValue();
  await expectAccessible(page);
  await button(page, "Freeze a snapshot").click();
  await expect(page.getByText("Frozen on")).toBeVisible();

  await guest.goto(editLink);
  await box(guest, "Matrix B").fill("1 2");
  await saved(guest);
  expect(guest.url()).toBe(address);
  await page.reload();
  await expect(page.locator(".given")).toContainText("0 1 2 3");
  await page.getByText("More ▾").click();
  const file = JSON.parse(await downloaded(page, page.getByRole("link", { name: "Export to a file" })));
  expect(file.cells).toEqual([twisted]);
  await button(page, "Fork").click();
  await expect(box(page, "Matrix B")).toHaveValue(twisted.fields.matrix);

  await page.goto(address);
  await expect(box(page, "Matrix B")).toHaveValue("1 2");
  await button(page, "Share").click();
  await button(page, "Revoke all edit links").click();
  await expect(page.getByText("Only this browser can change the notebook now")).toBeVisible();
  await guest.goto(editLink);
  await expect(guest.getByText("was revoked")).toBeVisible();
  await guest.context().close();
});

test("the parts of a product open down to the lifts of one move, and it takes a third factor", async ({ page }) => {
  await page.goto("/");
  await button(page, "A first product").click();
  const product = page.locator("#cell-product");
  await product.getByText("Each move and its lifts").click();
  const step = product.locator(".lift-step").first();
  await step.getByText("Factor 2. Lifts of g").click();
  await expect(step.locator("table.vectors")).toBeVisible();
  await expect(page.locator(".busy")).toHaveCount(0);
  await expectAccessible(page);

  await button(product, "+ Add a factor").click();
  await box(product, "Factor 3").fill("1 1 1\n0 0 1");
  await box(product, "Its grading").nth(2).fill("1 2");
  await button(product, "Run").click();
  await expect(box(product, "Its grading").nth(2)).toHaveAttribute("aria-invalid", "true");
});
