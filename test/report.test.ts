// The HTML report: what it says, and how it behaves in Chromium.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { mixBits } from "@graphsure/core";
import Graph from "graphology";
import { calibrate, fit, load, writeReport } from "graphsure";
import { parseHTML } from "linkedom";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { layOut } from "../packages/graphsure/src/node/html-report/layout.ts";
import { coverageRange } from "../packages/graphsure/src/node/html-report/verdict.ts";
import { CHROMIUM, launchChromium, SOFTWARE_WEBGL } from "../scripts/chromium.ts";
import { graphsure, parseCsv, writeTables } from "./support/cli.ts";
import { communityGraph, edgeTaskGraph, ringsAndPaths } from "./support/graphs.ts";
import { scratchFolder } from "./support/scratch.ts";
import { repositoryRoot } from "./support/shared-data.ts";
import { hasTool } from "./support/tools.ts";

const quick = { epochs: 15, width: 8, method: "split", progress: false, threads: 1, onWarning() {} };
const percent = (share) => `${(100 * share).toFixed(1)}%`;

function readReport(path) {
  const source = readFileSync(path, "utf8");
  const { document } = parseHTML(source);
  const texts = (selector) => Array.from(document.querySelectorAll(selector), (one) => one.textContent);
  const [promised, measured, careful] = texts(".verdict section");
  return { path, source, texts, promised, measured, careful, data: JSON.parse(texts("#data")[0]) };
}

async function reportOf(predictor, data, options) {
  const path = join(scratchFolder(), "report.html");
  await writeReport(path, predictor, data, options);
  return readReport(path);
}

/** A model's outputs for a ring of nodes; `wrong` says where they point at the other class. */
function ring(
  count,
  { wrong = (node) => node % 20 === 7, split = (node) => (mixBits(node + 1) % 3 ? "calibration" : "test") } = {},
) {
  const graph = new Graph({ type: "undirected" });
  for (let node = 0; node < count; node++) {
    const right = (wrong(node) ? 0.1 : 0.6) + 0.3 * ((node * 0.618034) % 1);
    const p = node % 2 ? right : 1 - right;
    graph.addNode(`n${node}`, { y: node % 2 ? "odd" : "even", p_odd: p, p_even: 1 - p, split: split(node) });
  }
  for (let node = 0; node < count; node++) graph.addEdge(`n${node}`, `n${(node + 1) % count}`);
  return graph;
}

async function calibrated(graph, options) {
  return reportOf(await calibrate(graph, { target: "y", onWarning() {}, ...options }), graph);
}

describe("what a report says", () => {
  test("its figures and rows are those of the predictions", async () => {
    const graph = communityGraph({ nodes: 900 });
    const model = await fit(graph, { ...quick, target: "topic", alpha: 0.2 });
    const { promised, measured, texts, data } = await reportOf(model, graph);
    const tested = [...model.predict(graph)].filter(([, { split }]) => split === "test");
    const isCovered = ([key, { set }]) => set.includes(graph.getNodeAttribute(key, "topic"));
    expect(promised).toContain("at least 80%");
    expect(measured).toContain(`${percent(tested.filter(isCovered).length / tested.length)} of ${tested.length} test`);
    expect(measured).toContain(`right for ${percent(model.report.test.accuracy)}`);
    expect(texts("h3")).toEqual([
      ...["Coverage", "Coverage by class", "Coverage by degree", "Coverage by community"].filter(
        (title) => !title.endsWith("community") || model.audit(graph).byCommunity.length > 1,
      ),
      ...["Set sizes", "Reliability", "Training"],
    ]);
    const shown = new Map(data.rows.map((row) => [row[0], row]));
    expect(shown.size).toBe(900);
    for (const one of tested) {
      const [, answer, truth] = shown.get(one[0]);
      expect(answer.match(/art|law|ml/g) ?? []).toEqual(one[1].set);
      expect(truth.endsWith("(missed)")).toBe(!isCovered(one));
    }
    const top = ([, { probabilities }]) => Math.max(...Object.values(probabilities));
    const doubtful = tested.toSorted((a, b) => top(a) - top(b)).slice(0, 15);
    expect(texts("#doubtful button")).toEqual(doubtful.map(([key]) => key));
  });

  test.each([
    ["numbers", communityGraph(), { target: "price", head: "quantile" }, "Interval widths", 240],
    ["exits", communityGraph(), { target: "topic", exit: "confidence", depth: 4 }, "Exit depths", 240],
    ["groups", communityGraph(), { target: "topic", group: "colour" }, "Coverage by group", 240],
    ["a radius", communityGraph(), { target: "topic", radius: 0.1 }, "Coverage", 240],
    ["many labels on edges", edgeTaskGraph(), { target: "tags" }, "Set sizes", edgeTaskGraph().size],
    ["graphs", ringsAndPaths(), { target: "mass", epochs: 3 }, "Interval widths", 200],
    ["unbounded intervals", communityGraph({ nodes: 24 }), { target: "price" }, "Coverage", 24],
  ])("for %s, every row is there and no number is lost", async (_, data, options, figure, rows) => {
    const report = await reportOf(await fit(data, { ...quick, ...options }), data);
    expect(report.texts("h3")).toContain(figure);
    expect(report.data.rows).toHaveLength(rows);
    expect(report.source.split("<script>")[0]).not.toMatch(/NaN|undefined|Infinity|null/);
  });

  test("a loaded model's report lacks only the curves", async () => {
    const [graph, folder] = [communityGraph(), scratchFolder()];
    const model = await fit(graph, { ...quick, target: "topic" });
    await model.save(folder);
    const [fresh, loaded] = [
      await reportOf(model, graph),
      await reportOf(await load(folder), graph, { title: "Mine" }),
    ];
    expect(loaded.texts("h3")).toEqual(fresh.texts("h3").filter((title) => title !== "Training"));
    expect([loaded.data, loaded.measured, loaded.texts("h1")]).toEqual([fresh.data, fresh.measured, ["Mine"]]);
    expect(loaded.texts("main")[0]).not.toContain("undefined");
  });

  test("it warns of what is wrong, and only then", async () => {
    const fair = await calibrated(ring(1200), { alpha: 0.04 });
    expect([fair.measured, fair.careful]).toEqual([
      expect.stringContaining("within"),
      expect.not.stringMatching(/chance|differ|few/),
    ]);
    const shifted = await calibrated(ring(1200, { wrong: (node) => node % 2 === 1 && mixBits(node + 1) % 6 === 0 }));
    expect(shifted.measured).toContain("below what chance allows");
    expect(shifted.careful).toMatch(/lower than chance explains.*short for class "odd"/s);
    expect((await calibrated(ring(9))).careful).toContain("too few calibration labels");
    expect((await calibrated(ring(300, { split: () => "calibration" }))).measured).toContain("Nothing");
  });

  test("it promises nothing for raw intervals, and tells of a changed graph", async () => {
    const graph = communityGraph();
    const raw = await reportOf(await fit(graph, { ...quick, target: "price", head: "quantile", raw: true }), graph);
    expect([raw.promised, raw.careful]).toEqual([
      expect.not.stringContaining("at least"),
      expect.stringContaining("lacks the usual guarantee"),
    ]);
    const model = await fit(graph, { ...quick, target: "topic" });
    expect((await reportOf(model, communityGraph({ seed: 5, nodes: 30 }))).careful).toContain("does not carry over");
  });

  test("a large graph is drawn in part, with its own edges, and the file stays small", async () => {
    const count = 12_000;
    const graph = new Graph({ type: "undirected" });
    const key = (name) => name.padEnd(190, "<");
    const small = ring(count);
    small.forEachNode((name, attributes) => graph.addNode(key(name), attributes));
    for (let node = 0; node < count; node++)
      for (const step of [1, 110]) graph.addEdge(key(`n${node}`), key(`n${(node + step) % count}`));
    const { source, data, texts } = await calibrated(graph);
    const { sources, targets, nodeRows } = data.picture;
    expect(Buffer.byteLength(source)).toBeLessThan(5e6);
    expect(texts("#explorer")[0]).toContain("3,500 of 12,000 nodes");
    expect(data.notFound).toContain("of the 12,000");
    const named = sources.map((one, at) => [one, targets[at]].map((end) => data.rows[nodeRows[end]]?.[0]));
    const known = named.filter((ends) => ends.every(Boolean));
    expect(known.length).toBeGreaterThan(3500);
    expect(known.filter((ends) => !graph.hasEdge(...ends))).toEqual([]);
  });

  test("nodes are drawn at their x and y, unless one of those is the target", async () => {
    const graph = ring(60);
    graph.updateEachNodeAttributes((key, { y, ...own }) => ({ ...own, parity: y, x: 1e-4 * key.slice(1), y: 7 }));
    const { x, y } = (await calibrated(graph, { target: "parity" })).data.picture;
    expect([x[0], x[30] / x[59], new Set(y).size]).toEqual([0, expect.closeTo(30 / 59, 3), 1]);
    graph.updateEachNodeAttributes((key, { x }) => ({ x, y: Number(key.slice(1)), prediction: 0 }));
    const circle = (await calibrated(graph)).data.picture;
    expect(Math.hypot(circle.x[0] - circle.x[59], circle.y[0] - circle.y[59])).toBeLessThan(2);
  });

  test("wrong arguments are refused", async () => {
    const graph = ring(60);
    const calibrator = await calibrate(graph, { target: "y" });
    const path = join(scratchFolder(), "report.html");
    await expect(writeReport(calibrator, graph, path)).rejects.toThrow(/needs a path/);
    await expect(writeReport(path, graph, calibrator)).rejects.toThrow(/what fit, load/);
    await expect(writeReport(path, calibrator, graph, { titel: "x" })).rejects.toThrow(/title/);
    expect(existsSync(path)).toBe(false);
  });
});

test("Wilson's range has the ends at which the score statistic is 2.576", () => {
  for (const end of coverageRange({ coverage: 0.8, count: 40 }))
    expect(Math.abs(0.8 - end) / Math.sqrt((end * (1 - end)) / 40)).toBeCloseTo(2.576, 10);
});

test("the layout keeps a grid's neighbours near, and components apart", () => {
  const edges = [];
  for (let node = 0; node < 400; node++) {
    if (node % 20 < 19) edges.push([node, node + 1]);
    if (node < 380) edges.push([node, node + 20]);
  }
  const points = layOut(405, [...edges.map(([a]) => a), 400, 401, 403], [...edges.map(([, b]) => b), 401, 402, 403]);
  const distance = (a, b) => Math.hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]);
  expect(Math.max(...edges.map(([a, b]) => distance(a, b)))).toBeLessThan(distance(0, 399) / 10);
  for (const apart of [400, 403, 404])
    expect(Math.min(...points.slice(0, 400).map((_, node) => distance(node, apart)))).toBeGreaterThan(1.4);
});

describe("the commands", () => {
  const TRAIN = "--target topic --epochs 5 --method split --threads 1";

  test("train writes it, leaves another's file alone, and can do without", () => {
    const folder = scratchFolder();
    const data = writeTables(folder, communityGraph());
    expect(graphsure(folder, `train ${data} ${TRAIN} --out run`).stdout).toContain(join("run", "report.html"));
    const { rows } = readReport(join(folder, "run/report.html")).data;
    const splits = parseCsv(readFileSync(join(folder, "run/predictions.csv"), "utf8")).map(({ id, split }) => [
      id,
      split,
    ]);
    expect(new Map(rows.map((row) => [row[0], row[3]]))).toEqual(new Map(splits));

    mkdirSync(join(folder, "mine"));
    writeFileSync(join(folder, "mine/report.html"), "my notes");
    const beside = graphsure(folder, `train ${data} ${TRAIN} --out mine`);
    expect([beside.status, beside.stderr]).toEqual([0, expect.stringContaining("left as it is")]);
    expect(readFileSync(join(folder, "mine/report.html"), "utf8")).toBe("my notes");

    expect(graphsure(folder, `train ${data} ${TRAIN} --out bare --no-report`).status).toBe(0);
    expect(existsSync(join(folder, "bare/report.html"))).toBe(false);
    expect(graphsure(folder, `train ${data} ${TRAIN} --report nodes.csv`).stderr).toContain("must end in .html.");
  });

  test("calibrate writes it for a table without edges", () => {
    const folder = scratchFolder();
    const table = join(repositoryRoot, "examples/data/outputs.csv");
    writeFileSync(join(folder, "outputs.csv"), readFileSync(table));
    expect(graphsure(folder, "calibrate outputs.csv --target topic --report new/page.html").status).toBe(0);
    const { promised, data } = readReport(join(folder, "new/page.html"));
    expect([promised, data.picture]).toEqual([expect.stringContaining("A row's set"), undefined]);
  });
});

describe.skipIf(!hasTool(CHROMIUM))("in Chromium", () => {
  let [browser] = [];
  beforeAll(async () => {
    browser = await launchChromium(...SOFTWARE_WEBGL);
  }, 60_000);
  afterAll(() => browser?.close());

  async function open({ path }, options = {}, prepare = undefined) {
    const page = await browser.newPage(options);
    const [url, complaints] = [pathToFileURL(path).href, []];
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    page.on("request", (request) => request.url() !== url && complaints.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(complaints).toEqual([]);
    });
    if (prepare) await page.addInitScript(prepare);
    await page.goto(url);
    return page;
  }
  const chosen = (page) => page.locator("#chosen dd").allTextContents();

  /** A search moves what it finds to the middle. */
  async function clickFound(page, key) {
    await page.fill("#search", key);
    await page.evaluate(() => document.getElementById("chosen").replaceChildren());
    await page.locator("#picture").click();
    await page.waitForSelector("#chosen dd");
    return chosen(page);
  }

  test("markup in keys, classes and columns stays text; search and clicks show a node's set", async () => {
    const tag = (name) => `</script></title></text><img src=x onerror="window.ran=1"><!--${name}&amp;'`;
    const plain = communityGraph({ nodes: 120 });
    const graph = new Graph({ type: "undirected" });
    plain.forEachNode((key, { topic, hint }) =>
      graph.addNode(tag(key), { [tag("target")]: `<b>${topic}</b>`, [tag("hint")]: hint }),
    );
    plain.forEachEdge((_, __, source, target) => graph.addEdge(tag(source), tag(target)));
    const model = await fit(graph, { ...quick, target: tag("target"), split: "30/10/20/40" });
    const page = await open(await reportOf(model, graph));

    expect(await page.title()).toContain(tag("target"));
    expect(await page.locator("svg text").allTextContents()).toContain("<b>law</b>");
    const [key, answer] = await clickFound(page, tag("n17"));
    expect([key, answer.match(/<b>\w+<\/b>/g) ?? []]).toEqual([tag("n17"), model.predict(graph).get(key).set]);
    await page.fill("#search", "N11");
    expect(await page.locator("#matches button").count()).toBe(11);
    await page.locator("#matches button").last().click();
    expect((await chosen(page))[0]).toMatch(/n11\d?&/);
    await page.locator("#doubtful button").nth(2).click();
    expect((await chosen(page))[0]).toBe(await page.locator("#doubtful button").nth(2).textContent());
    await page.fill("#search", "nowhere");
    expect([await page.textContent("#matches"), await chosen(page)]).toEqual(["No node has that in its key.", []]);
    expect(await page.evaluate(() => [window.ran, document.querySelectorAll("img, b").length])).toEqual([undefined, 0]);
  }, 60_000);

  test("a report on graphs fits a dark phone, and a click shows a graph's set", async () => {
    const graphs = ringsAndPaths(50);
    const report = await reportOf(await fit(graphs, { ...quick, target: "shape", epochs: 3 }), graphs);
    const page = await open(report, { viewport: { width: 360, height: 700 }, colorScheme: "dark" });
    expect((await clickFound(page, "g31"))[0]).toBe("g31");
    const look = () => [document.documentElement.scrollWidth, getComputedStyle(document.body).backgroundColor];
    expect(await page.evaluate(look)).toEqual([360, "rgb(16, 19, 23)"]);
  }, 60_000);

  test("a click shows an edge's interval, and without WebGL the search still does", async () => {
    const graph = edgeTaskGraph(20);
    const model = await fit(graph, { ...quick, target: "weight", alpha: 0.2 });
    const report = await reportOf(model, graph);
    const [edge, { lower }] = [...model.predict(graph)][5];
    const [key, answer] = await clickFound(await open(report), `${edge} (`);
    expect([key, Number.parseFloat(answer)]).toEqual([
      `${edge} (${graph.extremities(edge).join(", ")})`,
      expect.closeTo(lower, 1),
    ]);

    const page = await open(report, {}, () => Object.assign(HTMLCanvasElement.prototype, { getContext: () => null }));
    await page.fill("#search", key);
    expect([await page.textContent("#picture"), (await chosen(page))[1]]).toEqual([
      expect.stringContaining("no WebGL"),
      answer,
    ]);
  }, 60_000);
});
