// The readout that `readoutWidth` gives to graphs, trained on a cosine schedule.
import { fit, load } from "graphsure";
import { expect, test } from "vitest";
import { communityGraph, ringsAndPaths } from "./support/graphs.ts";
import { scratchFolder } from "./support/scratch.ts";

const quick = { epochs: 30, width: 16, depth: 4, batchSize: 16, method: "split", threads: 1, onWarning() {} };
const deep = { readoutWidth: 24, readoutDropout: 0.1, schedule: "cosine" };

test.each([
  ["alone", {}],
  ["under an anchor", { anchor: "readout" }],
  ["with gated exits", { exit: "gumbel" }],
  ["at every exit", { exit: "jei" }],
])("a deep readout %s learns, is saved, and judges each graph by itself", async (_, options) => {
  const graphs = ringsAndPaths();
  const model = await fit(graphs, { ...quick, ...deep, ...options, target: "shape", features: [], patience: 1 });
  expect(model.report.epochs).toBe(quick.epochs);
  expect(model.report.test.accuracy).toBeGreaterThan(0.9);

  const folder = scratchFolder();
  await model.save(folder);
  const together = model.predict(graphs);
  expect([...(await load(folder)).predict(graphs)]).toEqual([...together]);
  for (const graph of graphs.slice(0, 4)) {
    const [[key, alone]] = model.predict(graph);
    for (const [name, probability] of Object.entries(together.get(key).probabilities))
      expect(alone.probabilities[name]).toBeCloseTo(probability, 3);
  }
});

test("its width and its dropout each change the training", async () => {
  const losses = new Set();
  for (const options of [{}, { readoutWidth: 8 }, { readoutWidth: 24 }, { readoutWidth: 24, readoutDropout: 0.5 }]) {
    const onEpoch = ({ trainLoss }) => losses.add(trainLoss);
    await fit(ringsAndPaths(), { ...quick, ...options, target: "shape", epochs: 1, onEpoch });
  }
  expect(losses.size).toBe(4);
});

test("options that cannot apply are refused", async () => {
  const onGraphs = (options) => fit(ringsAndPaths(), { ...quick, target: "shape", ...options });
  await expect(onGraphs({ readoutDropout: 0.1 })).rejects.toThrow(/readoutDropout.*readoutWidth/);
  await expect(onGraphs({ schedule: "linear" })).rejects.toThrow(/schedule.*cosine/);
  await expect(fit(communityGraph(), { target: "topic", readoutWidth: 8 })).rejects.toThrow(/readoutWidth.*graph/);
});
