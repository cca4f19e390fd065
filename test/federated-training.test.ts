// Sites of different depth train one model by messages, and each calibrates it on its own labels.
import { fork } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fit, load, mergeRound, startRounds, trainingSite } from "graphsure";
import { describe, expect, onTestFinished, test } from "vitest";
import { contentSha256 } from "../packages/graphsure/src/store/model-files.ts";
import { decodeSafetensors, encodeSafetensors } from "../packages/graphsure/src/store/safetensors.ts";
import { runExample } from "./support/example-output.ts";
import { communityGraph, ringsAndPaths, TOPICS } from "./support/graphs.ts";
import { scratchFolder } from "./support/scratch.ts";
import { hasData, repositoryRoot } from "./support/shared-data.ts";

const READING = { target: "topic", features: ["hint", "colour", "size"], split: "40/10/30/20", threads: 1 };
const NETWORK = { width: 8, exitEvery: 1, lr: 0.03 };
const NAMES = ["east", "north", "west"];

/** The deepest site, west, has no art, and a colour and sizes of its own. */
function siteGraphs() {
  const graphs = NAMES.map((_, seed) => communityGraph({ seed }));
  for (const node of graphs[2].filterNodes((_, { topic }) => topic === "art")) graphs[2].dropNode(node);
  graphs[2].updateEachNodeAttributes((_, own) => ({
    ...own,
    colour: own.colour.replace("red", "green"),
    size: own.size + 3,
  }));
  return graphs;
}

const optionsAt = (at) => ({ ...READING, name: NAMES[at], depth: at + 1 });
const open = (graphs, more) =>
  Promise.all(graphs.map((graph, at) => trainingSite(graph, { ...optionsAt(at), ...more })));
const descriptionsOf = (sites) => sites.map(({ description }) => description);
const trainAll = (sites, shared) => Promise.all(sites.map((site) => site.train(shared)));
const weightsOf = ({ weights }) => decodeSafetensors(Buffer.from(weights, "base64"));
const inPart = (predictions, ...parts) => [...predictions].filter(([, { split }]) => parts.includes(split));
const resealed = async (message) => ({ ...message, contentSha256: await contentSha256(message) });

async function federate(sites, rounds, options) {
  let shared = await startRounds(descriptionsOf(sites), { ...NETWORK, ...options });
  while (shared.round < rounds) shared = await mergeRound(shared, await trainAll(sites, shared), { threads: 1 });
  return shared;
}

const ROUNDS = 4;
const graphs = siteGraphs();
const sites = await open(graphs);
const shared = await federate(sites, ROUNDS);
const updates = await trainAll(sites, shared);
const fitAt = async (at, more, graph = graphs[at]) => fit(graph, { ...(await sites[at].fitOptions(shared)), ...more });

test("sites in separate processes reach the same weights, and each saves an ordinary model", async () => {
  const folder = scratchFolder();
  const children = graphs.map((graph, at) => {
    const file = join(folder, `${NAMES[at]}.json`);
    writeFileSync(file, JSON.stringify(graph.export()));
    const script = join(repositoryRoot, "test/support/training-site.mjs");
    const child = fork(script, [file, JSON.stringify(optionsAt(at))], { execArgv: [] });
    onTestFinished(() => child.kill());
    return child;
  });
  const ended = Promise.race(children.map((child) => once(child, "exit"))).then(() => [
    { site: "a process that ended" },
  ]);
  const answer = async (child) => (await Promise.race([once(child, "message"), ended]))[0];
  const ask = (child, message) => child.send(message) && answer(child);
  const remote = await Promise.all(
    children.map(async (child) => ({ description: await answer(child), train: (shared) => ask(child, { shared }) })),
  );
  expect(await federate(remote, ROUNDS)).toEqual(shared);

  for (const [at, child] of children.entries()) {
    expect(await ask(child, { shared, folder: join(folder, NAMES[at]) })).toBe("saved");
    const model = await load(join(folder, NAMES[at]), { threads: 1 });
    expect(model.report.exit.depths).toEqual([1, 2, 3].slice(0, at + 1));
    expect(model.report.test.accuracy).toBeGreaterThan(0.65);
    expect(model.predict(graphs[at])).toEqual((await fitAt(at)).predict(graphs[at]));
  }
});

describe("rounds", () => {
  test("sites agree on all classes and categories, and on the mean and deviation of all their rows", () => {
    const { classes, encoding } = shared.subject;
    expect(classes).toEqual(TOPICS);
    expect(encoding.features[1].categories).toEqual(["blue", "green", "red"]);
    const sizes = graphs.flatMap((graph) => graph.mapNodes((_, { size }) => size));
    const mean = (values) => values.reduce((a, b) => a + b) / values.length;
    expect(encoding.features[2].means[0]).toBeCloseTo(mean(sizes), 9);
    expect(encoding.features[2].scales[0] ** 2).toBeCloseTo(mean(sizes.map((size) => (size - mean(sizes)) ** 2)), 9);
  });

  test("an update holds the site's own exits, two histograms and one loss", () => {
    const { weights, basis, contentSha256, validationLoss, classes, difficulties, ...rest } = updates[2];
    expect(rest).toEqual({ format: "graphsure-site-update", version: 1, site: "west", round: ROUNDS });
    expect([classes[0], classes[1] + classes[2], difficulties.reduce((a, b) => a + b)]).toEqual([0, 64, 64]);
    expect(validationLoss).toBeLessThan(Math.log(3));
    expect([...weightsOf(updates[0]).keys()].filter((name) => name.startsWith("exits"))).toEqual([
      "exits.1.head.weight",
      "exits.1.head.bias",
    ]);
  });

  test("the order of the sites changes nothing, and an absent site's head stays", async () => {
    expect(await startRounds(descriptionsOf(sites).reverse())).toEqual(await startRounds(descriptionsOf(sites)));
    expect(await mergeRound(shared, updates.toReversed())).toEqual(await mergeRound(shared, updates));
    const [before, after] = [shared, await mergeRound(shared, updates.slice(0, 2))].map(weightsOf);
    expect(after.get("exits.3.head.weight")).toEqual(before.get("exits.3.head.weight"));
    expect(after.get("exits.2.head.weight")).not.toEqual(before.get("exits.2.head.weight"));
  });

  test("messages may come as text or bytes, in any layout", async () => {
    const sent = [`\ufeff${JSON.stringify(updates[0], null, 2)}\r\n`, Buffer.from(JSON.stringify(updates[1]))];
    expect(await mergeRound(JSON.stringify(shared), sent)).toEqual(await mergeRound(shared, updates.slice(0, 2)));
  });

  test("calibration and test labels reach no message", async () => {
    const altered = siteGraphs();
    for (const [at, graph] of altered.entries())
      for (const [node] of inPart((await fitAt(at)).predict(graph), "calibration", "test"))
        graph.setNodeAttribute(node, "topic", "secret");
    const again = await open(altered, { onWarning() {} });
    expect(descriptionsOf(again)).toEqual(descriptionsOf(sites));
    expect(await trainAll(again, shared)).toEqual(updates);
  });

  test("sites of graphs, with edge features of different categories, train in the parallel form", async () => {
    const all = ringsAndPaths(160);
    for (const [at, graph] of all.entries())
      graph.forEachEdge((edge, { length }) =>
        graph.setEdgeAttribute(edge, "bond", length > 1.5 ? "long" : `short ${at < 80}`),
      );
    const halves = [all.slice(0, 80), all.slice(80)];
    const own = await open(halves, { target: "shape", features: undefined, walkSteps: 2 });
    const merged = await federate(own, 3, { method: "darkdistill-pl", epochs: 12 });
    expect(merged.subject.encoding.edgeFeatures[0].categories).toHaveLength(3);
    const { report } = await fit(halves[1], await own[1].fitOptions(merged));
    expect(report.level).toBe("graph");
    expect(report.test.accuracy).toBeGreaterThan(0.8);
  });
});

describe("a site's model", () => {
  test("knows a class that the site never saw, and has the threshold of the site's own calibration labels", async () => {
    const warnings = [];
    const model = await fitAt(2, { alpha: 0.2, onWarning: (message) => warnings.push(message) });
    const calibrating = inPart(model.predict(graphs[2]), "calibration");
    const covered = calibrating.filter(([node, { set }]) => set.includes(graphs[2].getNodeAttribute(node, "topic")));
    expect([calibrating.length, covered.length]).toEqual([48, Math.ceil(49 * 0.8)]);
    expect(calibrating[0][1].probabilities.art).toBeGreaterThan(0);
    expect([model.report.epochs, warnings]).toEqual([0, []]);
    const depths = [];
    for await (const { depth } of model.anytime(graphs[2])) depths.push(depth);
    expect(depths).toEqual([1, 2, 3]);
  });

  test("takes a policy, or exits beyond its own depth", async () => {
    const { report } = await fitAt(0, { depth: 3, exit: "confidence", budget: 2 });
    expect(report.exit.validationDepth).toBeLessThanOrEqual(2);
    expect(report.exit.depths).toEqual([1, 2, 3]);
  });

  test("with epochs is personalised, unless that does harm on validation", async () => {
    const plain = (await fitAt(2)).predict(graphs[2]);
    const personal = await fitAt(2, { epochs: 10 });
    const artIn = (predictions) => [...predictions.values()].reduce((sum, own) => sum + own.probabilities.art, 0);
    expect(artIn(personal.predict(graphs[2]))).toBeLessThan(artIn(plain));
    expect((await fitAt(2, { epochs: 1, lr: 3 })).predict(graphs[2])).toEqual(plain);
  });

  test.each([
    [{ seed: 1 }, /site "west" has other training or validation rows/],
    [{ features: ["hint"] }, /site "west" does not match the shared model: its features are "hint", not/],
    [{ width: 16 }, /width \(--width\) does not fit the shared weights/],
    [{ depth: 4 }, /has its exits at 1, 2, 3/],
    [{ exit: "gumbel" }, /shared needs exit/],
    [{ shared }, /as the function fitOptions of a site gives it/],
  ])("is refused with options that do not fit (%#)", (more, message) =>
    expect(fitAt(2, more)).rejects.toThrow(message),
  );
});

test("another site's threshold loses coverage at an unlike site, and its own calibration keeps it", async () => {
  const pair = [communityGraph({ nodes: 450 }), communityGraph({ nodes: 900, seed: 1, agreement: 0 })];
  // The second site's edges say nothing, and a third of its hints are void.
  pair[1].updateEachNodeAttributes((_, own) => (own.size < 3.3 ? { ...own, hint: [1.3, 1.3, 1.3] } : own));
  const own = await open(pair, { split: "20/5/40/35", features: ["hint"] });
  const merged = await federate(own, 3);
  const rowsAt = async (at, part) => {
    const model = await fit(pair[at], await own[at].fitOptions(merged));
    return inPart(model.predict(pair[at]), part).map(([node, { probabilities, set }]) => {
      const truth = pair[at].getNodeAttribute(node, "topic");
      return { score: 1 - probabilities[truth], isCovered: set.includes(truth) };
    });
  };
  const scores = (await rowsAt(0, "calibration")).map(({ score }) => score).sort((a, b) => a - b);
  const [threshold, tested] = [scores[Math.ceil(0.9 * (scores.length + 1)) - 1], await rowsAt(1, "test")];
  expect(tested.filter(({ score }) => score <= threshold).length / tested.length).toBeLessThan(0.8);
  expect(tested.filter(({ isCovered }) => isCovered).length / tested.length).toBeGreaterThan(0.86);
});

describe("refusals", () => {
  const withWeights = (update, change) => {
    const weights = new Map(weightsOf(update));
    change(weights);
    return resealed({ ...update, weights: Buffer.from(encodeSafetensors(weights)).toString("base64") });
  };

  test.each([
    ["it is cut off", (update) => JSON.stringify(update).slice(0, 500)],
    ["its version is 2", (update) => ({ ...update, version: 2 })],
    ['its format is "graphsure-site-description"', () => sites[1].description],
    ['it is damaged at "classes.0"', (update) => ({ ...update, classes: [-1, 2, 3] })],
    ['it is damaged at "weights"', (update) => ({ ...update, weights: undefined })],
    ["it has changed since it was made", (update) => ({ ...update, weights: updates[0].weights })],
    ["its weights are cut off", (update) => resealed({ ...update, weights: update.weights.slice(0, 800) })],
    [
      "its weights .* not all finite",
      (update) => withWeights(update, (own) => own.get("step.offset").values.fill(Number.NaN)),
    ],
    ['its weight "step.offset" is missing', (update) => withWeights(update, (own) => own.delete("step.offset"))],
    ['its weight "exits.3.head.weight" .* depth 2', (update) => resealed({ ...update, weights: updates[2].weights })],
    ["its histograms are not of 96 labels", (update) => resealed({ ...update, classes: [900, 900, 900] })],
    [`it is for round 0, and this is round ${ROUNDS}`, async () => sites[1].train(await federate(sites, 0))],
    [
      "it was made from another shared model",
      async () => sites[1].train(await resealed({ ...shared, generators: "" })),
    ],
  ])("an update, by its site's name, if %s", async (cause, spoil) => {
    await expect(mergeRound(shared, updates.with(1, await spoil(updates[1])))).rejects.toThrow(
      new RegExp(`^The update of the site "north" is refused: ${cause}`),
    );
  });

  test("updates that are none, nameless, doubled or a stranger's, and a changed shared model", async () => {
    const merging = (list) => expect(mergeRound(shared, list)).rejects;
    await merging([]).toThrow(/list of 1 to 1000 updates/);
    await merging([updates[0], null]).toThrow(/update at position 1 is refused/);
    await merging([updates[0], updates[0]]).toThrow(/Two updates are of the site "east"/);
    await merging([await resealed({ ...updates[0], site: "south" })]).toThrow(
      /"south" is refused: the rounds were started with/,
    );
    await expect(sites[0].train({ ...shared, round: 9 })).rejects.toThrow(/shared model is refused: it has changed/);
    await expect(mergeRound(shared, updates, { signal: AbortSignal.abort("stop") })).rejects.toBe("stop");
  });

  test("a site that is unlike the others, or unlike itself at the start", async () => {
    const east = (more) => trainingSite(graphs[0], { ...optionsAt(0), ...more });
    const starting = async (more, options) => startRounds(descriptionsOf(sites.with(0, await east(more))), options);
    await expect(starting({ features: ["hint"] })).rejects.toThrow(
      /^The site "east" does not match .*its features are "hint", not/,
    );
    await expect(starting({ target: "colour", features: ["hint"] })).rejects.toThrow(/"east" .*its target is "colour"/);
    await expect(starting({}, { exitEvery: 2 })).rejects.toThrow(
      /site "east" has a depth of 1 and would reach no exit/,
    );
    await expect(starting({ depth: 100 }, { exitEvery: 2 })).rejects.toThrow(/above the limit of 16/);
    await expect(east({ target: "price" })).rejects.toThrow(/"east" has a regression task/);
    await expect(east({ name: undefined })).rejects.toThrow(/must be a name/);
    await expect((await east({ seed: 1 })).train(shared)).rejects.toThrow(
      /"east" has other training or validation rows/,
    );
    await expect((await east({ name: "south" })).train(shared)).rejects.toThrow(/"south" is not among/);
  });
});

test.skipIf(!hasData)("the example trains three sites of Cora-ML", async () => {
  const figures = [...(await runExample("federated-training")).matchAll(/accuracy ([\d.]+)%, coverage ([\d.]+)%/g)];
  expect(figures).toHaveLength(3);
  for (const [, accuracy, coverage] of figures) {
    expect(Number(accuracy)).toBeGreaterThan(70);
    expect(Math.abs(coverage - 90)).toBeLessThan(7);
  }
});
