import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { load, readGraph, restoreAdaptivePredictor, restoreMonitor } from "graphsure";
import { expect, test } from "vitest";
import { repositoryRoot } from "./support/shared-data.ts";

const kept = (kind, ...path) => join(repositoryRoot, "test/fixtures", kind, "version-1", ...path);
const withMaps = (_, value) => (value?.entries && !Array.isArray(value) ? new Map(value.entries) : value);
const asEntries = (_, value) => (value instanceof Map ? { entries: [...value] } : value);

test.each(readdirSync(kept("streams")))("the kept state %s goes on as it did", async (name) => {
  const text = readFileSync(kept("streams", name), "utf8");
  const { model, state, calls } = JSON.parse(text, withMaps);
  // Another processor rounds a network's outputs, here prices in thousands, otherwise.
  const near = (key, value) =>
    typeof value === "number" ? expect.closeTo(value, key === "value" && model ? 1 : model ? 3 : 9) : value;
  const graph = await readGraph(kept("models", "nodes.csv"), { edges: kept("models", "edges.csv") });
  const restore = name.startsWith("monitor") ? restoreMonitor : restoreAdaptivePredictor;
  const stream = await restore(state, { model: model && (await load(kept("models", model), { threads: 1 })) });
  const results = calls.map(({ method, args }) =>
    stream[method](...args.map((one) => (one === "graph" ? graph : one))),
  );
  expect(JSON.parse(JSON.stringify(results, asEntries))).toEqual(
    JSON.parse(text, near).calls.map(({ result }) => result),
  );
});
