// The packed package, installed in a Vite project, in Chromium.
import { execFile, spawn } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CHROMIUM, launchChromium } from "../scripts/chromium.ts";
import { env, installInto, packBuild, run } from "./support/packing.ts";
import { repositoryRoot } from "./support/shared-data.ts";
import { hasTool } from "./support/tools.ts";

const VITE = join(repositoryRoot, "node_modules/vite/bin/vite.js");

const IN_NODE = `
import * as graphsure from "graphsure";
import { scenario } from "./scenario.js";

const read = (name) => graphsure.readGraph("public/" + name, { edges: "public/citations.csv" });
const [graph, outputs] = [await read("papers.csv"), await read("outputs.csv")];
const model = await graphsure.fit(graph, { target: "topic", model: "gat", epochs: 10, method: "split", backend: "native" });
await model.save("public/model");
await (await graphsure.calibrate(outputs, { target: "topic" })).save("public/calibrator");
for (const format of ["gexf", "json"]) await graphsure.writeGraph("public/papers." + format, graph);
const native = Object.fromEntries(model.predict(graph));
console.log(JSON.stringify({ names: Object.keys(graphsure), native, wasm: await scenario("public/", "wasm") }));
`;

/** Equal, but for numbers that are within `tolerance`. */
function near(value, tolerance) {
  if (typeof value === "number") return expect.closeTo(value, -Math.log10(2 * tolerance));
  if (Array.isArray(value)) return value.map((one) => near(one, tolerance));
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, one]) => [name, near(one, tolerance)]));
}

/** One calibration row's score is the threshold itself, so rounding decides its set. */
const withoutTies = (rows) =>
  Object.values(rows).map((row) => (row.split === "calibration" ? { ...row, set: [] } : row));

const ready = (page) => page.waitForFunction(() => globalThis.graphsure, null, { timeout: 100_000 });

describe.skipIf(!hasTool(CHROMIUM))("in Chromium", () => {
  const servers = [];
  let [root, project, browser, inNode, built, development, page] = [];

  function serve(command) {
    const args = [VITE, command, "--host", "127.0.0.1", "--port", "0"];
    const server = spawn(process.execPath, args, { cwd: project, env: { ...env, NO_COLOR: "1" } });
    servers.push(server);
    const served = { complaints: "" };
    server.stderr.on("data", (text) => (served.complaints += text));
    return new Promise((resolve, reject) => {
      server.on("exit", () => reject(new Error(served.complaints)));
      server.stdout.on("data", (text) => {
        served.url ??= /http:\/\/127\S+/.exec(text)?.[0];
        if (served.url) resolve(served);
      });
    });
  }

  async function open(url) {
    const opened = await browser.newPage();
    const complaints = [];
    opened.on("pageerror", (error) => complaints.push(error.message));
    opened.on("console", (message) => /warn|error/.test(message.type()) && complaints.push(message.text()));
    await opened.goto(url);
    await ready(opened).finally(() => expect(complaints).toEqual([]));
    return Object.assign(opened, { complaints });
  }

  async function expectSameAsNode(opened) {
    const results = await opened.evaluate(() => Promise.all([inWorker("/"), scenario("/")]));
    for (const result of results) {
      // The kernels are the same, but JavaScript's Math may differ in the last bit between engines.
      expect(result).toEqual(near(inNode.wasm, 1e-6));
      expect(withoutTies(result.loaded)).toEqual(near(withoutTies(inNode.native), 1e-5));
      expect([result.backend, result.warnings]).toEqual(["wasm", []]);
      expect(Object.keys(result.gcn)).toHaveLength(400);
    }
    expect(opened.complaints).toEqual([]);
  }

  beforeAll(async () => {
    root = mkdtempSync(join(tmpdir(), "graphsure-"));
    project = join(root, "project");
    cpSync(join(repositoryRoot, "test/fixtures/page"), project, { recursive: true });
    const served = (name) => join(project, "public", name);
    cpSync(join(repositoryRoot, "examples/data"), served(""), { recursive: true });
    await installInto(project, await packBuild(join(root, "package")));
    const manual = readFileSync(join(repositoryRoot, "docs/browser.md"), "utf8");
    const [example, config] = Array.from(manual.matchAll(/^```js\n(.*?)^```/gms), ([, code]) => code);
    writeFileSync(join(project, "example.js"), example);
    writeFileSync(join(project, "vite.config.js"), config);
    inNode = JSON.parse(await run(project, process.execPath, "--input-type=module", "--eval", IN_NODE));
    writeFileSync(served("packed.gexf.gz"), gzipSync(readFileSync(served("papers.gexf"))));
    writeFileSync(served("molecules.csv"), "smiles,y\nCCO,1\n");
    mkdirSync(served("cut"));
    cpSync(served("model/model.json"), served("cut/model.json"));
    writeFileSync(served("cut/weights.safetensors"), readFileSync(served("model/weights.safetensors")).subarray(0, 99));
    // The build takes longest, so the development server and the browser start meanwhile.
    const building = promisify(execFile)(process.execPath, [VITE, "build"], { cwd: project, env });
    const starting = async () => {
      browser = await launchChromium("--disable-gpu");
      development = await serve("dev");
      development.page = await open(development.url);
    };
    [built] = await Promise.all([building, starting()]);
    page = await open((await serve("preview")).url);
  });

  afterAll(async () => {
    await browser?.close();
    for (const server of servers) server.kill();
    rmSync(root, { recursive: true, force: true, maxRetries: 5 });
  });

  test("vite build warns of nothing, and the page has Node's exports", async () => {
    expect(built.stderr).toBe("");
    expect(built.stdout).not.toMatch(/externalized|\(!\)/);
    expect(await page.evaluate(() => Object.keys(graphsure).sort())).toEqual(inNode.names);
  });

  test("a built page and its worker fit, load and calibrate as Node does", () => expectSameAsNode(page));

  test("so do those of the development server", async () => {
    await expectSameAsNode(development.page);
    expect(development.complaints).toBe("");
  });

  test("graphs are read from picked files and from URLs", async () => {
    const picked = ["papers.csv", "citations.csv", "packed.gexf.gz"].map((name) => join(project, "public", name));
    await page.setInputFiles("input", picked);
    const [fromTables, ...others] = await page.evaluate(async () => {
      const [nodes, edges, packed] = document.querySelector("input").files;
      const { readGraph } = graphsure;
      const reads = [
        readGraph(nodes, { edges }),
        readGraph(packed),
        readGraph(new URL("papers.json?v=1.gml", location)),
      ];
      return (await Promise.all(reads)).map((graph) => [graph.order, graph.size, graph.getNodeAttributes("p12")]);
    });
    expect(fromTables.slice(0, 2)).toEqual([400, 779]);
    expect(others).toEqual([fromTables, fromTables]);
  });

  test("a model trained in the page outlasts a reload, and no calibrator replaces it", async () => {
    const { before, refusal } = await page.evaluate(async () => {
      const read = (name) => graphsure.readGraph(name, { edges: "citations.csv" });
      const graph = await read("papers.csv");
      const model = await graphsure.fit(graph, { target: "topic", model: "sage", epochs: 3, method: "split" });
      await (await graphsure.load("model")).save("indexeddb://topics");
      await model.save("indexeddb://topics");
      const calibrator = await graphsure.calibrate(await read("outputs.csv"), { target: "topic" });
      return { before: [...model.predict(graph)], refusal: await calibrator.save("indexeddb://topics").catch(String) };
    });
    expect(refusal).toMatch(/^InputError: .* holds a trained model/);
    await page.reload();
    await ready(page);
    const after = await page.evaluate(async () => {
      const graph = await graphsure.readGraph("papers.csv", { edges: "citations.csv" });
      return [...(await graphsure.load("indexeddb://topics")).predict(graph)];
    });
    expect(after).toEqual(before);
  });

  test.each([
    ['load("absent")', /absent\/model.json is a web page/],
    ['load("cut?token=secret")', /\/cut cannot be opened. weights.safetensors is cut off/],
    ['load("indexeddb://absent")', /holds no model "indexeddb:\/\/absent"/],
    ["load(3)", /must be a URL/],
    ['load("model", { backend: "native" })', /a browser loads no addon/],
    ['load("model", { backend: "tensorflow" })', /runs only in Node/],
    ['load("model").then((model) => model.save("run"))', /cannot write to the folder "run"/],
    ['readGraph("absent.csv")', /absent.csv is a web page/],
    ['readGraph("http://")', /is not a URL/],
    ['readGraph("blob:absent")', /cannot be fetched/],
    ['readGraph(new File([], "empty.csv"))', /empty.csv is empty/],
    ['readGraph("molecules.csv")', /SMILES works only in Node/],
    ['loadDataset("cora")', /loadDataset works only in Node/],
    ["writeGraph()", /writeGraph works only in Node/],
  ])("%s is refused", async (call, message) => {
    const refusal = await page.evaluate(
      `graphsure.${call}.catch((e) => e instanceof graphsure.InputError && e.message)`,
    );
    expect(refusal).toMatch(message);
  });
});
