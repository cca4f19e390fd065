import { seededRandom } from "@graphsure/core";
import { openCompute, SparseMatrix, sasStep } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, it } from "vitest";
import { logSizes, POOLINGS, pool } from "../../gnn/src/layers/pooling.ts";
import { computes, randomSparse, randomValues, relativeError } from "../../kernels/test/support.ts";
import { coarseCost, startDescent } from "../src/descent.ts";

const range = (length) => Int32Array.from({ length }, (_, at) => at);
const SMALL = randomSparse(131, 131, (row) => (row % 4 === 1 ? 0 : row % 11)).csr;
const HUGE_ROW = randomSparse(2100, 2100, (row) => (row === 700 ? 2100 : row % 3)).csr;
const CASES = [
  ...[1, 3, 16, 17, 32, 33, 64, 70, 131].map((width) => [SMALL, width]),
  [HUGE_ROW, 9],
  [randomSparse(1, 1, () => 0).csr, 5],
];

function startOf(adjacency, width, graphs) {
  return {
    adjacency,
    width,
    state: randomValues(adjacency.rows * width, 1),
    weights: randomValues(2 * width * width, 2, 2 / Math.sqrt(width)),
    step: 0.7,
    drive: width % 2 ? randomValues(adjacency.rows * width, 3) : undefined,
    graphs,
  };
}

const layersOf = (...widths) =>
  widths.slice(1).map((outputs, at) => ({
    weights: randomValues(widths[at] * outputs, 4 + at),
    bias: randomValues(outputs, 8 + at),
    relu: at + 2 < widths.length,
  }));

function rowsThrough(matrix, width, units, layers) {
  return [...units].flatMap((unit) =>
    layers.reduce(
      (x, { weights, bias, relu }) =>
        [...bias].map((own, output) => {
          const sum = x.reduce((total, value, input) => total + value * weights[input * bias.length + output], own);
          return relu ? Math.max(0, sum) : sum;
        }),
      [...matrix.subarray(unit * width, (unit + 1) * width)],
    ),
  );
}

/** One dense step, in which only `nodes` move. */
function maskedStep(compute, { adjacency, width, weights, step, drive }, state, nodes) {
  const matrix = (values) => values && tf.tensor2d(values, [values.length / width, width]);
  const both = () => tf.tensor2d(weights, [width, 2 * width]);
  const all = compute.run(() =>
    tf.tidy(() => sasStep(new SparseMatrix(adjacency), matrix(state), both(), step, matrix(drive)).dataSync()),
  );
  const next = state.slice();
  for (const node of nodes) next.set(all.subarray(node * width, (node + 1) * width), node * width);
  return next;
}

/** To 8 significant bits, ties to even. */
function bfloat16(value) {
  if (value === 0) return 0;
  const unit = 2 ** (Math.floor(Math.log2(Math.abs(value))) - 7);
  const nearest = Math.round(value / unit);
  return (nearest - value / unit === 0.5 && nearest % 2 ? nearest - 1 : nearest) * unit;
}

/** One step in plain loops, in which only `nodes` move. */
function plainStep({ adjacency, width, weights, step, drive }, state, nodes, isCoarse) {
  const next = state.slice();
  const rounded = state.map(bfloat16);
  for (const node of nodes) {
    const [source, sums] = [isCoarse(node) ? rounded : state, new Float64Array(width)];
    for (let entry = adjacency.offsets[node]; entry < adjacency.offsets[node + 1]; entry++)
      for (let k = 0; k < width; k++) sums[k] += adjacency.values[entry] * source[adjacency.indices[entry] * width + k];
    for (let column = 0; column < width; column++) {
      let [rotation, pull] = [0, drive?.[node * width + column] ?? 0];
      for (let k = 0; k < width; k++) {
        rotation += state[node * width + k] * weights[2 * k * width + column];
        pull += sums[k] * weights[(2 * k + 1) * width + column];
      }
      next[node * width + column] += step * Math.max(0, Math.tanh(pull - Math.max(0, rotation)));
    }
  }
  return next;
}

/** Shrinking lists of units, from all to none, each with a number of steps. */
function schedule(count) {
  const random = seededRandom(count);
  let units = range(count);
  return [1, 0.97, 1, 0.7, 0.5, 0.3, 0].map((share, round) => {
    units = units.filter((unit) => random() < share || (unit === 700 && share > 0));
    return { units, steps: [1, 2, 1, 0, 3, 1, 1][round] };
  });
}

describe.each(computes)("$backend $instructionSet", (compute) => {
  it("has the bits of the dense masked computation, and probes the new states", () => {
    for (const [adjacency, width] of CASES) {
      const start = startOf(adjacency, width);
      const [descent, all] = [startDescent(compute, start), range(adjacency.rows)];
      const probes = [[16, 1], [2], [], [1], [150, 3, 19], [8, 1], [10]].map((widths) => layersOf(width, ...widths));
      let { state } = start;
      for (const [round, { units, steps }] of schedule(adjacency.rows).entries()) {
        const probe = probes[(round + width) % probes.length];
        const probed = descent.advance({ units, steps, probe });
        for (let step = 0; step < steps; step++) state = maskedStep(compute, start, state, units);
        expect(relativeError(descent.read(all, []), state), `width ${width}, round ${round}`).toBe(0);
        expect(relativeError(probed, rowsThrough(state, width, units, probe))).toBeLessThan(1e-5);
        expect(relativeError(descent.read(units, probe), probed)).toBe(0);
      }
      descent.close();
    }
  });

  it.each(POOLINGS)("stops whole graphs, and reads their %s pooling", (pooling) => {
    const starts = Int32Array.of(0, 1, 4, 70, 71, 80, 85, 100, 102, 131);
    for (const width of [5, 32]) {
      const start = startOf(SMALL, width, { starts, pooling, typicalNodes: 12 });
      const [descent, probe] = [startDescent(compute, start), layersOf(width + 1, 8, 2)];
      let { state } = start;
      for (const { units, steps } of schedule(9)) {
        const probed = descent.advance({ units, steps, probe });
        const nodes = range(131).filter((node) => units.includes(starts.findLastIndex((first) => first <= node)));
        for (let step = 0; step < steps; step++) state = maskedStep(compute, start, state, nodes);
        const pooled = tf.tidy(() =>
          tf.concat([pool(tf.tensor2d(state, [131, width]), starts, pooling, 12), logSizes(starts, 12)], 1).dataSync(),
        );
        expect(relativeError(descent.read(range(9), []), pooled)).toBeLessThan(1e-5);
        expect(relativeError(probed, rowsThrough(pooled, width + 1, units, probe))).toBeLessThan(1e-5);
      }
    }
  });

  it("equals plain loops on mixed coarse and full nodes", () => {
    for (const [adjacency, width] of CASES) {
      const start = startOf(adjacency, width);
      const [descent, all] = [startDescent(compute, start), range(adjacency.rows)];
      for (const [round, { units, steps }] of schedule(adjacency.rows).entries()) {
        // The 16-bit copy starts late, falls behind in round 2, and is then kept up while nodes freeze.
        const isCoarse = (node) => round !== 0 && round !== 2 && (round === 5 || node % 3 > 0 || node === 0);
        for (let step = 0; step < steps; step++) {
          const expected = plainStep(start, descent.read(all, []), units, isCoarse);
          descent.advance({ units, steps: 1, coarse: Uint8Array.from(units, isCoarse) });
          expect(relativeError(descent.read(all, []), expected), `width ${width}, round ${round}`).toBeLessThan(1e-5);
        }
      }
      descent.close();
    }
  });

  it("makes all nodes of a coarse graph coarse", () => {
    const starts = Int32Array.of(0, 30, 70, 131);
    const [ofGraphs, ofNodes] = [{ starts, pooling: "max", typicalNodes: 1 }, undefined].map((graphs) =>
      startDescent(compute, startOf(SMALL, 8, graphs)),
    );
    const nodes = range(131).subarray(30);
    ofGraphs.advance({ units: Int32Array.of(1, 2), steps: 3, coarse: Uint8Array.of(0, 1) });
    ofNodes.advance({ units: nodes, steps: 3, coarse: Uint8Array.from(nodes, (node) => node >= 70) });
    const expected = tf.tidy(() =>
      pool(tf.tensor2d(ofNodes.read(range(131), []), [131, 8]), starts, "max", 1).dataSync(),
    );
    expect(ofGraphs.read(range(3), []).filter((_, at) => at % 9 < 8)).toEqual(expected);
  });

  it("keeps a coarse step within step * 2^-8 |A| |H| |S| of a full one", () => {
    const start = startOf(SMALL, 32);
    const [full, coarse] = [0, 1].map((flag) =>
      startDescent(compute, start).advance({
        units: range(131),
        steps: 1,
        coarse: new Uint8Array(131).fill(flag),
        probe: [],
      }),
    );
    const shares = full.map((value, at) => {
      let bound = 0;
      for (let entry = SMALL.offsets[at >> 5]; entry < SMALL.offsets[(at >> 5) + 1]; entry++)
        for (let k = 0; k < 32; k++)
          bound += Math.abs(
            SMALL.values[entry] * start.state[SMALL.indices[entry] * 32 + k] * start.weights[64 * k + 32 + (at % 32)],
          );
      return Math.abs(coarse[at] - value) / (0.7 * 2 ** -8 * bound + 1e-6);
    });
    expect(Math.max(...shares)).toBeLessThan(1);
    expect(Math.max(...shares)).toBeGreaterThan(0.02);
  });

  it("rounds ties to even and keeps NaN", () => {
    const state = Float32Array.of(1 + 2 ** -8, 1 + 3 * 2 ** -8, -1 - 2 ** -8 - 2 ** -20, 0);
    new Uint32Array(state.buffer)[3] = 0x7fffffff;
    const packed = new Float32Array(4);
    compute.workspace().run("packRows", [4, 1, state, packed]);
    const unpacked = new Float32Array(new Uint32Array(packed.buffer).map((word) => word << 16).buffer);
    expect([...unpacked]).toEqual([1, 1 + 2 ** -6, -1 - 2 ** -7, Number.NaN]);
  });

  it("keeps several descents apart, among tensor work and reused memory", () => {
    const starts = [startOf(SMALL, 32), startOf(HUGE_ROW, 32), { ...startOf(SMALL, 32), step: 0.2 }];
    const descents = starts.map((start) => startDescent(compute, start));
    const states = starts.map(({ state }) => state);
    for (let round = 0; round < 3; round++) {
      for (const [at, start] of starts.entries()) {
        const units = range(start.adjacency.rows);
        const passing = startDescent(compute, starts[0]);
        passing.close();
        passing.close();
        states[at] = maskedStep(compute, start, states[at], units);
        expect(relativeError(descents[at].advance({ units, steps: 1, probe: [] }), states[at])).toBe(0);
      }
    }
  });

  it("refuses bad units, layers and matrices, and use after closing", () => {
    const start = startOf(SMALL, 4);
    const descent = startDescent(compute, start);
    const advancing =
      (on, ...units) =>
      () =>
        on.advance({ units: Int32Array.from(units), steps: 1 });
    advancing(descent, 2, 5, 9)();
    expect(advancing(descent, 2, 6)).toThrow(/frozen unit/);
    for (const units of [[5, 2], [2, 2], [-1], [131]]) expect(advancing(descent, ...units)).toThrow(/must ascend/);
    expect(() => descent.read(range(2), layersOf(5, 1))).toThrow(/length does not match/);
    descent.close();
    expect(advancing(descent, 2)).toThrow(/closed/);
    const adjacency = { ...SMALL, indices: SMALL.indices.with(0, 131) };
    expect(advancing(startDescent(compute, { ...start, adjacency }), 2)).toThrow(/out of range/);
    expect(() => startDescent(compute, { ...start, width: 5 })).toThrow(/does not fit/);
  });
});

it("gives the same bits on any number of threads", async () => {
  const start = startOf(randomSparse(6000, 6000, (row) => row % 20).csr, 16);
  const [alone, ...others] = await Promise.all(
    [1, 2, 7].map(async (threads) => {
      const descent = startDescent(await openCompute({ threads }), start);
      return Float32Array.from(
        schedule(6000).flatMap(({ units, steps }) => [
          ...descent.advance({
            units,
            steps,
            coarse: Uint8Array.from(units, (unit) => unit % 2),
            probe: layersOf(16, 8, 1),
          }),
        ]),
      );
    }),
  );
  for (const other of others) expect(relativeError(other, alone)).toBe(0);
});

it("counts a coarse step as cheaper only where edges make up the work", () => {
  const [sparse, dense] = [2, 90].map((degree) => coarseCost(randomSparse(100, 100, () => degree).csr, 32));
  expect(sparse).toBeGreaterThan(1);
  expect(dense).toBeLessThan(1);
  expect(coarseCost(randomSparse(100, 100, () => 90).csr, 16)).toBeGreaterThan(1);
});
