// Measures how long a figure of about 2,000 points takes from the click on a switch to the next picture on the screen.
// Run it from the project's root: node e2e/figure.bench.js

import { chromium } from "@playwright/test";
import config from "../playwright.config.js";
import { permalink } from "./helpers.js";
import start from "./server.js";

const cases = {
  "3 × 3 tables, one move": [{ model: "[1][2]", levels: [3], point: [10, 0, 0, 0, 10, 0, 0, 0, 10] }, /^move 1\b/],
  "3 × 3 tables, all moves": [{ model: "[1][2]", levels: [3], point: [10, 0, 0, 0, 10, 0, 0, 0, 10] }, /^orbit 1/],
  "a plane lattice, into rows": [{ matrix: [[1, 1, 1]], margins: [62] }, /^move 1\b/],
  "a permutahedron, all moves of an orbit": [
    { op: "permutahedron", r: 4, bounds: [1, 2, 3, 4].map((i) => ({ subset: [i], lower: -7, upper: 7 })) },
    /^orbit 1/,
  ],
};

const stop = await start();
const browser = await chromium.launch(config.use.launchOptions);
try {
  // On a busy machine, the processor time of all the browser's processes says more than the clock.
  const session = await browser.newBrowserCDPSession();
  const processorTime = async () =>
    (await session.send("SystemInfo.getProcessInfo")).processInfo.reduce((sum, p) => sum + 1000 * p.cpuTime, 0);
  const page = await browser.newPage({ baseURL: process.env.FIBERLIFT_URL, viewport: { width: 1440, height: 1400 } });
  for (const [title, [request, name]] of Object.entries(cases)) {
    await page.goto(await permalink(page.request, { op: "fiber", ...request }));
    await page
      .locator("details[data-key=Singly]")
      .evaluateAll((all) => all.map((list) => list.setAttribute("open", "")));
    const key = await page.getByRole("checkbox", { name }).getAttribute("data-key");
    const rounds = 10;
    await page.waitForTimeout(1000);
    const before = await processorTime();
    const times = [];
    for (let round = 0; round < rounds; round++) {
      const took = await page.evaluate(async (label) => {
        const input = document.querySelector(`input[data-key="${label}"]`);
        const [figure, start] = [input.closest("fiber-figure"), performance.now()];
        input.click();
        await new Promise((done) => new MutationObserver(done).observe(figure, { attributeFilter: ["aria-busy"] }));
        await new Promise(requestAnimationFrame);
        await new Promise(requestAnimationFrame);
        return performance.now() - start;
      }, key);
      times.push(Math.round(took));
    }
    const processor = Math.round(((await processorTime()) - before) / rounds);
    times.sort((a, b) => a - b);
    const points = await page.locator(".node").count();
    console.log(
      `${title}: ${points} points, median ${times[rounds / 2]} ms, slowest ${times.at(-1)} ms, ${processor} ms of CPU in the browser`,
    );
  }
} finally {
  await browser.close();
  await stop();
}
