import { expect, test } from "@playwright/test";
import { downloaded, expectAccessible, move, permalink, point, verdict } from "./helpers.js";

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
  await expect(verdict(page)).toHaveText("3 components: these moves do not connect this fiber.");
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
  await expect(verdict(page)).toContainText("these moves do not connect this fiber");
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
  const rings = page.locator(".halo:not([display])");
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
  await expect(page.locator(".verdicts p")).toContainText(["compatibly. It has 8 points", "9 points", "12 points"]);
  await point(page, "1 4 1").hover();
  await expect(page.locator(".node.lit")).toHaveCount(3);
  for (const name of ["g₁", "g₂"]) await page.getByRole("checkbox", { name }).uncheck();
  await expect(verdict(page)).toContainText("lack the compatible projection property");
});

test("four dimensions are a shadow whose axes can be chosen", async ({ page }) => {
  const table = [..."100010001100010000"].map(Number);
  await open(page, { op: "fiber", model: "[12][13]", levels: [2, 3, 3], separator: [2, 3], point: table });
  await page.getByLabel("Axis 3").selectOption("y₅");
  await expect(page.getByText("This is a shadow")).toContainText("y₁, y₂, y₅");
  await expect(verdict(page)).toContainText("is connected: 11 points");
  await page.getByRole("link", { name: "Show the fiber graph" }).click();
  await expect(page.locator(".card")).toHaveCount(12);
});

test("the permutahedron turns, and shows why (1, 1, −1, −1) is needed", async ({ page }) => {
  await open(page, { op: "permutahedron", r: 4 });
  const before = await attributes(page, ".node", "transform");
  await drag(page, 80, 30);
  const turned = await attributes(page, ".node", "transform");
  const faces = await attributes(page, ".outlines path", "class");
  expect(turned).not.toEqual(before);
  await reload(page, /turn=39,3/);
  const numbers = (transforms) => transforms.flatMap((text) => text.match(/[\d.]+/g).map(Number));
  const redrawn = numbers(await attributes(page, ".node", "transform"));
  expect(Math.max(...numbers(turned).map((x, k) => Math.abs(x - redrawn[k])))).toBeLessThan(0.2);
  expect(await attributes(page, ".outlines path", "class")).toEqual(faces);

  await page.getByRole("slider", { name: "u({1})" }).press("ArrowLeft");
  await expect(verdict(page)).toContainText("all 182 lattice points");
  await move(page, "orbit 2").uncheck();
  await expect(verdict(page)).toContainText("Connected");
  await page.getByRole("link", { name: "Find bounds that need orbit 2" }).click();
  await expect(verdict(page)).toHaveText("2 components: these moves do not connect the 2 lattice points.");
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

test("a crowd of points is recoloured, turned and pointed at like a few", async ({ page }) => {
  const moves = [
    [1, -1, 0, 0],
    [0, 1, -1, 0],
    [0, 0, 1, -1],
  ];
  // Each mark as its place, its colour and its shape: of the crowd, and of the points themselves.
  const seen = () =>
    page.locator(".crowd path").evaluateAll((paths) =>
      paths.flatMap((path) => {
        const marks = path.getAttribute("d").split("M").slice(1);
        return marks.map((mark) => `${mark} ${getComputedStyle(path).fill}`);
      }),
    );
  const meant = () =>
    page.locator(".node .mark").evaluateAll((marks) =>
      marks.map((mark) => {
        const place = mark.parentElement.getAttribute("transform").match(/\((.*)\)/)[1];
        return `${place}${mark.getAttribute("d")} ${getComputedStyle(mark).color}`;
      }),
    );
  await open(page, { op: "fiber", matrix: [[1, 1, 1, 1]], margins: [13], moves });
  await move(page, "move 3").uncheck();
  await expect(verdict(page)).toContainText("14 components");
  const switched = (await seen()).sort();
  expect(switched).toHaveLength(560);
  await reload(page, /off=3/);
  expect((await meant()).sort()).toEqual(switched);
  await point(page, "13 0 0 0").hover();
  await expect(page.locator(".tip td")).toHaveText(["13", "0", "0", "0"]);

  const bounds = [1, 2, 3, 4].map((i) => ({ subset: [i], lower: -5, upper: 5 }));
  await open(page, { op: "permutahedron", r: 4, bounds });
  const before = (await seen()).sort();
  await drag(page, 60, 20);
  const turned = (await seen()).sort();
  expect(turned).not.toEqual(before);
  expect((await meant()).sort()).toEqual(turned);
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
  expect(width).toBeCloseTo(830 / 1.4);
  await drag(page, -40, 0);
  expect((await box())[0]).toBeGreaterThan(left);
  await reload(page, /view=\d\d,0,1.4/);
  await point(page, "1 1 2 1").press("0");
  expect((await box())[2]).toBe(830);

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
  await expect.poll(async () => (await box())[2]).toBeLessThan(500);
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
  await page.close();
});
