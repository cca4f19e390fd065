import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "@graphsure/core";
import { fit, load, loadDataset, readGraph } from "graphsure";
import { describe, expect, test, vi } from "vitest";
import { checkedGraphs, plainGraphs } from "../packages/graphsure/src/node/jobs/cargo.ts";
import { graphsure, parseCsv, writeTables } from "./support/cli.ts";
import { communityGraph, TOPICS } from "./support/graphs.ts";
import { scratchFolder } from "./support/scratch.ts";
import { dataRoot, hasData, repositoryRoot } from "./support/shared-data.ts";

vi.stubEnv("GRAPHSURE_DATA", dataRoot);

/** Groups of two to five nodes, most of one topic. */
function groups() {
  const [graph, random] = [communityGraph(), seededRandom(1)];
  graph.clearEdges();
  const member = (topic) => `n${3 * Math.floor(80 * random()) + (random() < 0.8 ? topic : Math.floor(3 * random()))}`;
  const lists = Array.from({ length: 300 }, (_, at) => Array.from({ length: 2 + (at % 4) }, () => member(at % 3)));
  return graph.setAttribute("hyperedges", lists);
}

const OPTIONS = { target: "topic", features: [], split: "30/15/35/20", epochs: 20, width: 16, threads: 1 };

async function saved(model) {
  const folder = scratchFolder();
  await model.save(folder);
  return { folder, ...JSON.parse(readFileSync(join(folder, "model.json"), "utf8")) };
}

test("no calibration or test label shapes features or weights", async () => {
  const [graph, method] = [groups(), "cf-hgnn"];
  const model = await fit(graph, { ...OPTIONS, method });
  const [predictions, before] = [model.predict(graph), await saved(model)];
  expect(model.report).toMatchObject({ model: "hgnn", method, counts: { validation: 78, calibration: 42 } });
  expect([...predictions.keys()]).toEqual(graph.nodes());
  expect((await load(before.folder)).predict(graph)).toEqual(predictions);

  // The sets are those of the rank rule on the labels that were not withheld.
  const scoreOf = (key, topic) => 1 - predictions.get(key).probabilities[topic];
  const scores = graph
    .filterNodes((key) => predictions.get(key).split === "calibration")
    .map((key) => scoreOf(key, graph.getNodeAttribute(key, "topic")));
  const threshold = scores.sort((a, b) => a - b)[Math.ceil(43 * 0.9) - 1];
  for (const [key, { set }] of predictions)
    expect(set.toSorted()).toEqual(TOPICS.filter((topic) => scoreOf(key, topic) <= threshold));

  for (const [key, { split }] of predictions)
    if (split === "calibration" || split === "test")
      graph.updateNodeAttribute(key, "topic", (topic) => TOPICS[(TOPICS.indexOf(topic) + 1) % 3]);
  const after = await saved(await fit(graph, { ...OPTIONS, method }));
  for (const part of ["weightsSha256", "method", "encoding"]) expect(after[part]).toEqual(before[part]);
  expect(after.calibration.threshold).not.toBe(before.calibration.threshold);
});

test("predictions ignore the order of nodes and hyperedges, and a changed hypergraph is noticed", async () => {
  const [graph, warnings] = [groups(), []];
  const model = await fit(graph, { ...OPTIONS, method: "split", onWarning: (message) => warnings.push(message) });
  const { nodes, attributes } = graph.export();
  const hyperedges = attributes.hyperedges.toReversed();
  const reordered = graph.nullCopy().import({ nodes: nodes.toReversed(), attributes: { hyperedges } });
  const [expected, found] = [graph, reordered].map((one) => model.predict(one));
  for (const [key, { probabilities }] of expected)
    expect(found.get(key).probabilities.art).toBeCloseTo(probabilities.art, 4);
  expect(model.predict(checkedGraphs(plainGraphs(graph)))).toEqual(expected);
  expect(warnings).toEqual([]);
  model.predict(reordered.setAttribute("hyperedges", hyperedges.slice(1)));
  expect(warnings).toEqual([expect.stringContaining("recalibrated")]);
});

test("the hypergraph methods refuse numbers and edges", async () => {
  await expect(fit(groups(), { target: "price", method: "ccf-hgnn" })).rejects.toThrow("is for classes");
  const graph = communityGraph();
  graph.updateEachEdgeAttributes((_, __, source) => ({ kind: source.length > 3 }));
  await expect(fit(graph, { target: "kind", method: "cf-hgnn" })).rejects.toThrow("is for nodes");
});

test("the commands take a file of hyperedges", async () => {
  const [folder, graph] = [scratchFolder(), groups()];
  writeTables(folder, graph, ["topic"]);
  writeFileSync(join(folder, "groups.csv"), graph.getAttribute("hyperedges").join("\n"));
  const run = (line) => {
    const { status, stdout, stderr } = graphsure(folder, `${line} --hyperedges groups.csv`);
    expect([status, stderr.includes("warning")], stderr).toEqual([0, false]);
    return stdout;
  };
  const trained = run("train nodes.csv --target topic --epochs 20 --method split --threads 1 --out run");
  expect(trained).toContain("240 nodes, 300 hyperedges");
  const rows = parseCsv(readFileSync(join(folder, "run/predictions.csv"), "utf8"));
  expect(rows.map(({ id }) => id)).toEqual(graph.nodes());

  run("predict run nodes.csv --out out.gexf");
  const written = await readGraph(join(folder, "out.gexf"));
  expect(written.mapNodes((_, { predicted_label }) => predicted_label)).toEqual(rows.map(({ label }) => label));
  expect(written.getAttribute("hyperedges")).toHaveLength(300);
  expect(graphsure(folder, "predict run nodes.csv --hyperedges groups.csv --out groups.csv").stderr).toContain(
    "overwrite",
  );

  const outputs = rows.map((row, at) => [row.id, at < 200 ? TOPICS[at % 3] : "", row.p_art, row.p_law, row.p_ml]);
  writeFileSync(join(folder, "outputs.csv"), ["id,topic,p_art,p_law,p_ml", ...outputs].join("\n"));
  const answers = run("calibrate outputs.csv --target topic --method cf-hgnn --threads 1");
  expect(parseCsv(answers)).toHaveLength(40);
});

describe.skipIf(!hasData)("real hypergraphs (need GRAPHSURE_DATA)", () => {
  // Counted with awk: nodes, hyperedges, distinct memberships, and the first node's class.
  test.each([
    ["congress-bills", 1718, 84799, 733994, "democrat"],
    ["contact-high-school-classes", 327, 7818, 18192, "MP"],
    ["house-committees", 1290, 341, 11843, "Democrat"],
    ["walmart-trips", 88860, 69906, 460630, "Food, Household & Pets"],
  ])("%s has the published size, and no features", async (name, ...expected) => {
    const graph = await loadDataset(name, { form: "arrays", onWarning: (message) => expect.fail(message) });
    const { codes, categories } = graph.nodeAttributes.get("label");
    const { rows, indices } = graph.hyperedges;
    expect([graph.nodeCount, rows, indices.length, categories[codes[0]]]).toEqual(expected);
    expect([...graph.nodeAttributes.keys()]).toEqual(["label"]);
  });

  test("the example tells pupils' classes from their meetings", () => {
    const [tsx, example] = ["node_modules/.bin/tsx", "examples/hypergraph.ts"].map((path) =>
      join(repositoryRoot, path),
    );
    const [, accuracy, coverage] = execFileSync(tsx, [example], { encoding: "utf8" }).match(
      /y ([\d.]+)%, coverage ([\d.]+)%/,
    );
    expect(Number(accuracy)).toBeGreaterThan(85);
    expect(Number(coverage)).toBeGreaterThan(75);
  });
});
