import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, it } from "vitest";
import { denseRows, smallGraph } from "../../../test/support/graphs.ts";
import { computes, randomValues } from "../../kernels/test/support.ts";
import { appnp, gat, gcn, gin, product, sage, sgc } from "../src/index.ts";
import { operatorsOf, runBackbone } from "./support.ts";

const close = (rows) => rows.map((row) => row.map((value) => expect.closeTo(value, 6)));

it("gives no second loop to a node that has one", () => {
  const rows = (name) => denseRows(operatorsOf(smallGraph(["a-a", "a-b"])).operator(name).csr);
  expect(rows("sum")).toEqual([
    [1, 1],
    [1, 0],
  ]);
  expect(rows("gcn")).toEqual(
    close([
      [0.5, 0.5],
      [0.5, 0.5],
    ]),
  );
  expect(rows("loopless")).toEqual([
    [0, 1],
    [1, 0],
  ]);
});

it("takes a weighted mean, with the transpose of that mean for gradients", () => {
  const mean = operatorsOf(
    smallGraph([
      ["a-b", 1],
      ["a-c", 3],
    ]),
  ).operator("mean");
  expect(denseRows(mean.csr)).toEqual([
    [0, 0.25, 0.75],
    [1, 0, 0],
    [1, 0, 0],
  ]);
  expect(denseRows(mean.transpose())).toEqual([
    [0, 1, 1],
    [0.25, 0, 0],
    [0.75, 0, 0],
  ]);
});

describe.each([[{ a: {} }], [{ a: {}, b: {}, c: {} }]])("on the nodes %j and no edge", (nodes) => {
  const graph = operatorsOf(smallGraph([], nodes));
  const features = () => tf.tensor2d(randomValues(3 * graph.nodeCount, 1), [graph.nodeCount, 3]);

  it.each(["sum", "mean", "loopless"])("the neighbour %s is zero", (name) => {
    expect(computes[0].run(() => product(graph.operator(name), features()).dataSync())).toEqual(
      new Float32Array(3 * graph.nodeCount),
    );
  });

  it.each([gcn, sage, gat, gin, sgc, appnp].map((make) => [make.name, make]))(
    "%s has finite outputs and gradients",
    (_, make) => {
      for (const compute of computes) {
        for (const norm of ["none", "layer", "batch"]) {
          const { output, gradients } = compute.run(() =>
            runBackbone(make({ width: 8, norm, residual: norm === "layer" }), graph, features()),
          );
          expect([output, ...gradients.values()].every((values) => values.every(Number.isFinite))).toBe(true);
        }
      }
    },
  );
});

it("refuses options that a backbone does not have, or cannot meet", () => {
  expect(() => gcn({ heads: 2 })).toThrow(/gcn has no option "heads"/);
  expect(() => sage({ depth: 0 })).toThrow(/depth \(--depth\) is 0. It must be a whole number from 1/);
  expect(() => gat({ width: 10, heads: 4 })).toThrow(/width of 10 among 4 heads/);
  expect(gat({ width: 10 }).options.heads).toBe(2);
});
