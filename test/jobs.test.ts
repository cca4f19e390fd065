import { seededRandom } from "@graphsure/core";
import fc from "fast-check";
import Graph from "graphology";
import { describe, expect, test } from "vitest";
import { fit } from "../packages/graphsure/src/index.ts";
import { checkedGraphs, plainGraphs } from "../packages/graphsure/src/node/jobs/cargo.ts";
import { withRunner } from "../packages/graphsure/src/node/jobs/open-runner.ts";
import { pack, unpack } from "../packages/graphsure/src/node/jobs/parcel.ts";
import { inferInShards } from "../packages/graphsure/src/node/jobs/shard.ts";
import { surroundingsOf } from "../packages/graphsure/src/node/jobs/surroundings.ts";
import { prepare } from "../packages/graphsure/src/prepare.ts";
import { communityGraph, ringsAndPaths } from "./support/graphs.ts";

const quiet = { threads: 1, onWarning() {} };

describe("a parcel", () => {
  test("gives back what was packed", () => {
    const arrays = fc.oneof(fc.int8Array(), fc.uint8Array(), fc.int32Array(), fc.float32Array(), fc.float64Array());
    const leaf = fc.oneof(fc.double(), fc.jsonValue({ maxDepth: 3 }), fc.constant(undefined), arrays);
    const value = fc.array(fc.tuple(fc.string(), fc.array(leaf))).map((entries) => new Map(entries));
    fc.assert(
      fc.property(value, (one) => void expect(unpack(pack(one))).toEqual(one)),
      { seed: 1, numRuns: 50 },
    );
  });

  test("is refused when cut off or nested too deep", () => {
    const bytes = pack({ values: new Float32Array(4) });
    for (let length = 0; length < bytes.length; length++)
      expect(() => unpack(bytes.subarray(0, length))).toThrow(/cut off/);
    expect(() => unpack(pack(JSON.parse("[".repeat(40) + "]".repeat(40))))).toThrow(/nested/);
  });

  test("of a graph leaves code and cycles behind, and the model is the same", async () => {
    const graph = communityGraph({ nodes: 90 });
    graph.updateEachNodeAttributes((_, own) => Object.assign(own, { draw() {}, self: own, id: 1n, seen: new Date(0) }));
    const arrived = checkedGraphs(unpack(pack(plainGraphs(graph))));
    const predictions = async (input) =>
      (await fit(input, { target: "topic", epochs: 3, method: "split", ...quiet })).predict(graph);
    expect(await predictions(arrived)).toEqual(await predictions(graph));
  });
});

/** A weighted chain with short cuts, so that a few hops reach only a part of it. */
function chain(type, nodes = 200) {
  const [graph, random] = [new Graph({ type }), seededRandom(4)];
  for (let node = 0; node < nodes; node++) {
    const words = { length: 200, indices: [node % 100, 100 + (node % 7)], values: [1, random()] };
    graph.addNode(`n${node}`, { topic: random() < 0.5 ? "a" : "b", size: random(), price: random(), words });
  }
  for (let node = 2; node < nodes; node++)
    for (const other of random() < 0.4 ? [node - 1, node - 2] : [node - 1]) {
      const ends = random() < 0.8 ? [other, node] : [node, other];
      graph.addEdgeWithKey(`e${graph.size}`, ...ends.map((end) => `n${end}`), {
        weight: 1 + random(),
        load: random(),
        length: random(),
      });
    }
  return graph;
}

describe("shards of prediction", () => {
  const [both, oneWay, many] = [chain("undirected"), chain("directed"), ringsAndPaths(60)];
  const dense = { target: "topic", features: ["size", "price"] };

  test.for([
    ...["gcn", "sage", "gat", "gin", "pna", "sgc", "appnp", "sas", "mlp", "hgnn"].map((model) => [
      model,
      both,
      { ...dense, model },
    ]),
    ["one-way edges and sparse features", oneWay, { target: "topic", direction: "forward", norm: "batch" }],
    ["GPN", both, { ...dense, head: "gpn" }],
    ["anchors in an ensemble", both, { target: "price", anchor: "hidden", anchors: 2, ensemble: 2 }],
    ["MC dropout and a corrector", both, { ...dense, mcDropout: 2, method: "neighbours" }],
    ["raw intervals", both, { target: "price", head: "quantile", raw: true, method: undefined }],
    ["nested sets", both, { ...dense, model: "sas", depth: 4, exit: "set" }],
    ["edges", both, { target: "load" }],
    ["directed edges", oneWay, { target: "load", model: "sage" }],
    ["known edges", both, { target: "load", edgeModel: "line" }],
    ["graphs", many, { target: "shape", model: "gin" }],
    ["graphs with many labels", many, { target: "tags", pooling: "max" }],
  ])("give the bits of one pass: %s", async ([, input, options]) => {
    const model = await fit(input, { model: "gcn", width: 8, epochs: 3, method: "split", ...quiet, ...options });
    const sharded = await withRunner(quiet, (runner) => inferInShards(runner, model, input, { shards: 3 }));
    expect([...sharded.predict(input)]).toEqual([...model.predict(input)]);
  });

  test("run on their surroundings alone", () => {
    const { inputs } = prepare(both, dense, () => {});
    let near = new Set(Array.from({ length: 10 }, (_, at) => `n${100 + at}`));
    for (let hop = 0; hop < 3; hop++) near = new Set([...near].flatMap((node) => [node, ...both.neighbors(node)]));
    expect(surroundingsOf("node", inputs, [100, 110], 2).inputs.adjacency.rows).toBe(near.size);
  });
});
