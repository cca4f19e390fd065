// The HTML report of a run on a million nodes: its size, and the time to write it and to open it in Chromium.
import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { median } from "@graphsure/core";
import { fit, writeReport } from "graphsure";
import { launchChromium, SOFTWARE_WEBGL } from "../../scripts/chromium.ts";
import { fromRoot } from "../../scripts/paths.ts";
import { plantedGraph } from "../large/planted.ts";
import { type Measurement, quiet, type Suite, THREADS } from "../suite.ts";

const [NODES, EDGES, FEATURES] = [1_000_000, 20_000_000, 64];
const OPENINGS = 5;

/** From the navigation to the second frame after the page's script has run, each time in a new browser. */
async function secondsToOpen(path: string): Promise<number> {
  const browser = await launchChromium(...SOFTWARE_WEBGL);
  const page = await browser.newPage();
  const start = performance.now();
  await page.goto(pathToFileURL(path).href);
  await page.waitForSelector("#picture canvas", { state: "attached" });
  await page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");
  const seconds = (performance.now() - start) / 1000;
  await browser.close();
  return seconds;
}

async function measure(): Promise<Measurement> {
  const [graph, path] = [plantedGraph(NODES, EDGES, FEATURES), fromRoot("build/benchmarks/report.html")];
  const model = await fit(graph, { ...quiet, target: "class", threads: THREADS, epochs: 3 });
  const start = performance.now();
  await writeReport(path, model, graph);
  const [writing, openings] = [(performance.now() - start) / 1000, [] as number[]];
  while (openings.length < OPENINGS) openings.push(await secondsToOpen(path));
  return { megabytes: statSync(path).size / 1e6, writing, opening: median(openings) };
}

export const suite: Suite = {
  seeds: [0],
  cases: { million: measure },
  tables: ({ million: { megabytes, writing, opening } }) => ({
    report: [
      ["Size, MB", "To write, with inference, s", "To open, s"],
      [megabytes, writing, opening].map((value) => Number(value).toFixed(1)),
    ],
  }),
};
