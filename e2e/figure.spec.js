import { expect, test } from "@playwright/test";
import { downloaded, expectAccessible, flip, move, permalink, point, verdict } from "./helpers.js";

const matrix = [
  [1, 1, 1, 1],
  [0, 0, 1, 2],
];
const simple = { op: "fiber", matrix, margins: [5, 4] };

const stage = (page) => page.locator(".stage > svg");
const attributes = (page, selector, name) =>
  page.locator(selector).evaluateAll((all, key) => all.map((element) => element.getAttribute(key)), name);
const colours = (page) =>
  page.locator(".node").evaluateAll((nodes) => nodes.map((node) => getComputedStyle(node).color));

async function open(page, request, query = "") {
  await page.goto((await permalink(page.request, request)) + query);
}

// The address follows the figure after a moment. Loading it must give the same picture, drawn by the server.
async function reload(page, state) {
  await expect(page).toHaveURL(state);
  await page.reload();
}

async function drag(page, dx, dy) {
  await stage(page).scrollIntoViewIfNeeded();
  const { x, y, width, height } = await stage(page).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + dx, y + height / 2 + dy, { steps: 2 });
  await page.mouse.up();
}

test("a move is switched off and the fiber falls apart", async ({ page }) => {
  await open(page, simple);
  await point(page, "1 1 2 1").hover();
  await expect(page.locator(".tip td")).toHaveText(["1", "1", "2", "1"]);
  const places = await attributes(page, ".node", "transform");

  await move(page, "move 2").uncheck();
  await expect(verdict(page)).toHaveText("Not connected: these moves leave 3 components among 9 points.");
  await expect(move(page, "degree 2")).not.toBeChecked();
  const painted = await colours(page);
  expect(new Set(painted).size).toBe(3);
  expect(new Set(await attributes(page, ".mark", "d")).size).toBe(3);
  await page.getByText("The points as a table").click();
  await expect(page.locator(".points tbody td:nth-child(4)")).toHaveText([..."321321211"]);
  await expectAccessible(page);

  await reload(page, /off=2/);
  expect(await colours(page)).toEqual(painted);
  expect(await attributes(page, ".node", "transform")).toEqual(places);
  for (const [name, text] of [
    ["SVG", "<svg xmlns"],
    ["TikZ", "\\begin{tikzpicture}"],
  ]) {
    const file = await downloaded(page, page.getByRole("link", { name }));
    expect(file).toContain(text);
    expect(file).toContain("3 components");
  }
});

test("a basis leads to a fiber, whose moves are switched by orbit", async ({ page }) => {
  await open(page, { op: "markov", model: "[12][13][24][34]", levels: [2] });
  await page.getByRole("button", { name: "Fiber graph" }).click();
  await expect(verdict(page)).toContainText("Connected");
  await move(page, "orbit 1").uncheck();
  await expect(verdict(page)).toContainText("Not connected");
});

test("two points are picked, by mouse or by keys, for a shortest path", async ({ page }) => {
  await open(page, simple);
  await point(page, "0 1 4 0").click();
  await point(page, "3 0 0 2").click();
  await expect(page.locator(".path")).toContainText("A shortest path takes 3 moves.");
  await expect(page.locator(".path li").last().locator("td")).toHaveText(["3", "0", "0", "2"]);
  await move(page, "move 2").uncheck();
  await expect(page.locator(".path")).toContainText("No path");
  await page.getByRole("button", { name: "Clear" }).click();
  await expect(page.locator(".path")).toBeEmpty();

  await point(page, "0 1 4 0").focus();
  for (const key of ["Enter", "ArrowRight"]) await page.keyboard.press(key);
  await expect(page.locator(".tip td")).toHaveText(["1", "0", "4", "0"]);
  await page.keyboard.press("Enter");
  await expect(page.locator(".path")).toContainText("takes 1 move.");
  await expect(point(page, "1 0 4 0")).toBeFocused();
});

test("with a preorder, arrows lead to the sink", async ({ page }) => {
  await open(page, { ...simple, costs: [[0, 0, 1, 0]] });
  const rings = page.locator(".halo");
  await expect(verdict(page, 1)).toHaveText(/^One sink.*Strong components: 3\.$/);
  await expect(rings).toHaveCount(4);
  await move(page, "degree 2").uncheck();
  await expect(verdict(page, 1)).toContainText("3 sinks: these moves are not a Gröbner basis");
  await expect(rings).toHaveCount(9);
});

test("the hole of K4 can be crossed only by 2g", async ({ page }) => {
  await page.goto("/");
  await page.getByRole("button", { name: "The hole of K₄" }).click();
  const figure = page.locator("#cell-gap fiber-figure");
  await expect(verdict(figure)).toHaveText("The projected fiber is connected: 2 points and 1 hole.");
  const [left, hole, right] = await Promise.all(
    [/^0 2 \/ 2 0/, /^1 1 \/ 1 1, a hole/, /^2 0 \/ 0 2/].map((name) => point(figure, name).boundingBox()),
  );
  expect(left.x < hole.x && hole.x < right.x).toBe(true);

  await point(figure, /^0 2 \/ 2 0/).hover();
  await expect(figure.locator(".node.lit")).toHaveCount(3);
  await move(figure, "g").uncheck();
  await expect(verdict(figure)).toContainText("is connected");
  await move(figure, "2g").uncheck();
  await expect(verdict(figure)).toContainText("not connected");
  await move(figure, "g").check();
  await expect(verdict(figure)).toContainText("not connected");
  await expectAccessible(page);

  await figure.getByRole("button", { name: "Raise cell 1111" }).click();
  await expect(verdict(figure)).toContainText("is connected: 3 points.");
  await expect(move(figure, "2g")).not.toBeChecked();
  await expect(figure.getByRole("button", { name: "Raise cell 1111" })).toBeFocused();
  await figure.getByRole("link", { name: "Link to this view" }).click();
  await expect(verdict(page)).toContainText("is connected: 3 points.");
});

test("a product shows its factors, their intersection and the verdict", async ({ page }) => {
  const factors = [
    { matrix, grading: [1, 2, 2, 3] },
    { matrix, grading: [3, 2, 2, 1] },
  ];
  await open(page, { op: "fiber", factors, margins: [6, 5, 6, 4] });
  await expect(page.locator(".verdicts p")).toContainText([
    "connected: 8 points",
    "compatibly",
    "9 points",
    "12 points",
  ]);
  await point(page, "1 4 1").hover();
  await expect(page.locator(".node.lit")).toHaveCount(3);
  for (const name of ["g₁", "g₂"]) await flip(page, page.getByRole("checkbox", { name }));
  await expect(verdict(page, 1)).toContainText("lack the compatible projection property");
});

test("four dimensions are a shadow whose axes can be chosen", async ({ page }) => {
  const table = [..."100010001100010000"].map(Number);
  await open(page, { op: "fiber", model: "[12][13]", levels: [2, 3, 3], separator: [2, 3], point: table });
  await page.getByLabel("Axis 3").selectOption("margin [23] at (2, 2)");
  await expect(page.getByText("This is a shadow")).toContainText("at (1, 2); margin [23] at (2, 2).");
  await expect(verdict(page)).toContainText("is connected: 11 points");
  await page.getByRole("link", { name: "Show the fiber graph" }).click();
  await expect(page.locator(".card")).toHaveCount(12);
});

test("the permutahedron turns, and shows why (1, 1, −1, −1) is needed", async ({ page }) => {
  await open(page, { op: "permutahedron", r: 4 });
  const before = await attributes(page, ".node", "transform");
  await drag(page, 80, 30);
  const turned = await attributes(page, ".node", "transform");
  const faces = await attributes(page, ".outlines .face", "opacity");
  expect(turned).not.toEqual(before);
  await reload(page, /turn=35,32/);
  const numbers = (transforms) => transforms.flatMap((text) => text.match(/[\d.]+/g).map(Number));
  const redrawn = numbers(await attributes(page, ".node", "transform"));
  expect(Math.max(...numbers(turned).map((x, k) => Math.abs(x - redrawn[k])))).toBeLessThan(0.2);
  expect(await attributes(page, ".outlines .face", "opacity")).toEqual(faces);

  await page.getByRole("slider", { name: "u({1})" }).press("ArrowLeft");
  await expect(verdict(page)).toContainText("all 182 lattice points");
  await move(page, "orbit 2").uncheck();
  await expect(verdict(page)).toContainText("Connected");
  await page.getByRole("link", { name: "Find bounds that need orbit 2" }).click();
  await expect(verdict(page)).toHaveText("Not connected: these moves leave 2 components among 2 lattice points.");
  await move(page, "orbit 2").check();
  await expect(verdict(page)).toHaveText("Connected: these moves join all 2 lattice points.");
  await expectAccessible(page);
});

test("larger permutahedra are sliced, and judged whole", async ({ page }) => {
  await open(page, { op: "permutahedron", r: 5 });
  await page.getByLabel("Slice at x₅").selectOption("1");
  await expect(page.getByText("This is the slice")).toContainText("x₅ = 1, with 16 of the 51 points");
  await expect(verdict(page)).toContainText("all 51 lattice points");
});

test("components stand apart, and the moves that would join them are offered", async ({ page }) => {
  await open(page, {
    op: "fiber",
    matrix: [[1, 1, 1, 1]],
    margins: [13],
    moves: [
      [1, -1, 0, 0],
      [0, 1, -1, 0],
    ],
  });
  await expect(verdict(page)).toContainText("14 components among 560 points");
  await expect(page.locator(".stage .region")).toHaveCount(14);
  await expect(page.locator(".stage .gap")).toHaveCount(1);
  await point(page, "0 0 0 13").hover();
  await expect(page.locator(".tip td")).toHaveText(["0", "0", "0", "13"]);
  await page.getByRole("link", { name: "Add this move" }).click();
  await expect(verdict(page)).toContainText("join all 560 points");
  const edges = async () => (await attributes(page, ".stage .edge", "d")).join("").split("M").length - 1;
  expect(await edges()).toBe(559);
  await page.getByRole("link", { name: "Draw all edges" }).click();
  await expect.poll(edges).toBe(3 * 455);
});

test("the verdict, the picture and the switches share a screen, and digits can be read on a phone", async ({
  page,
}) => {
  const stacked = {
    op: "fiber",
    matrix: [
      [1, 1, 1, 1, 1],
      [0, 1, 2, 3, 5],
    ],
    margins: [7, 14],
    map: [
      [1, 0, 0, 0, 0],
      [0, 0, 0, 0, 1],
    ],
  };
  for (const request of [stacked, { op: "fiber", model: "[12][13][23]", levels: [3] }]) {
    await page.setViewportSize({ width: 1440, height: 900 });
    await open(page, request);
    for (const part of [verdict(page), stage(page), page.locator(".switches").first()]) {
      await expect(part).toBeInViewport({ ratio: 0.99 });
    }
    await page.setViewportSize({ width: 390, height: 800 });
    const sizes = await stage(page)
      .locator("text")
      .evaluateAll((texts) =>
        texts.map((text) => Number.parseFloat(getComputedStyle(text).fontSize) * text.ownerSVGElement.getScreenCTM().a),
      );
    expect(Math.min(...sizes)).toBeGreaterThan(11);
  }
});

test("a large fiber is summarised, and judged whole", async ({ page }) => {
  const moves = [
    [1, -1, 0],
    [0, 1, -1],
  ];
  await open(page, { op: "fiber", matrix: [[1, 1, 1]], margins: [99], moves });
  await expect(page.getByText("too large to draw")).toContainText("the other 4,990 are left out");
  await move(page, "move 2").uncheck();
  await expect(verdict(page)).toContainText("100 components");

  await page.getByRole("spinbutton", { name: "b₁" }).fill("300");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("link", { name: "SVG" })).toHaveAttribute("href", /\?off=2$/);
  await page.getByRole("button", { name: "Compute it as a new result" }).click();
  await expect(verdict(page)).toContainText("301 components");
});

test("the view pans and zooms by mouse, keys and fingers", async ({ browser }) => {
  const page = await browser.newPage({ hasTouch: true, viewport: { width: 390, height: 800 } });
  await open(page, simple);
  const box = async () => (await stage(page).getAttribute("viewBox")).split(" ").map(Number);
  await page.getByRole("button", { name: "Zoom in" }).click();
  const [left, , width] = await box();
  expect(width).toBeCloseTo(600 / 1.4);
  await drag(page, -40, 0);
  expect((await box())[0]).toBeGreaterThan(left);
  await reload(page, /view=\d\d,0,1.4/);
  await point(page, "1 1 2 1").press("0");
  expect((await box())[2]).toBe(600);

  await point(page, "0 2 2 1").tap();
  await expect(page.locator(".tip td")).toHaveText(["0", "2", "2", "1"]);
  const { x, y } = await point(page, "1 1 2 1").boundingBox();
  const fingers = await page.context().newCDPSession(page);
  for (const [type, apart] of [
    ["touchStart", 20],
    ["touchMove", 40],
    ["touchMove", 80],
  ]) {
    const touchPoints = [-apart, apart].map((dx, id) => ({ x: x + dx, y, id }));
    await fingers.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
  await expect.poll(async () => (await box())[2]).toBeLessThan(360);
  await page.close();
});

test("a figure reads, and its margins change, without JavaScript", async ({ browser }) => {
  const page = await browser.newPage({ javaScriptEnabled: false });
  await open(page, simple, "?off=2");
  await expect(verdict(page)).toContainText("3 components");
  await expect(page.locator(".card")).toHaveCount(9);
  await page.getByRole("spinbutton", { name: "b₁" }).fill("6");
  await page.getByRole("button", { name: "Redraw" }).click();
  await expect(page.locator(".card")).toHaveCount(12);
  await expect(verdict(page)).toContainText("3 components among 12 points");
  await expect(page).toHaveTitle(/3 components among 12 points/);
  await expect(page.locator(".given")).toContainText("6 4");
  await page.getByRole("link", { name: "Switch on move 2" }).click();
  await expect(verdict(page)).toContainText("join all 12 points");
  await page.getByRole("link", { name: "Switch off move 1" }).click();
  await expect(verdict(page)).toContainText("Not connected");
  await page.close();
});
