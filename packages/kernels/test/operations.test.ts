import * as tf from "@tensorflow/tfjs-core";
import { expect, it } from "vitest";
import {
  applyFinish,
  attend,
  batchNorm,
  crossEntropy,
  diffusion,
  joinColumns,
  layerNorm,
  mapEntries,
  neighbourStatistics,
  product,
  radialFlow,
  sasStep,
  squaredError,
} from "../src/index.ts";
import { computes, onEveryBackend, randomSparse, randomValues, relativeError } from "./support.ts";

const WIDTHS = [1, 3, 7, 16, 17, 32, 37, 48, 64, 70, 131];
const dropout = { rate: 0.4, seed: 4_000_000_007 };
const smallDegrees = (row) => (row % 4 === 1 ? 0 : row % 11);
const GRAPHS = {
  "with empty rows": randomSparse(53, 53, smallDegrees),
  "with no edge": randomSparse(3, 3, () => 0),
  "of one node": randomSparse(1, 1, () => 0),
  "with one huge row": randomSparse(2100, 2100, (row) => (row === 700 ? 2100 : row % 3)),
};

const LONG_ROWS = randomSparse(5, 2100, (row) => [700, 0, 9, 2100, 33][row]);

/** Each case: the inputs' shapes, and the operation. */
const cases = [];
const add = (name, shapes, operation) => cases.push({ name, shapes, operation });
const addFinished = (name, [rows, width], shapes, operation) => {
  add(name, shapes, (...inputs) => operation(inputs, {}));
  add(`${name}, finished`, [[width], [rows, width], ...shapes], (bias, addend, ...inputs) =>
    operation(inputs, { bias, addend, relu: width % 2 === 1 || width === 64, dropout }),
  );
};

const skipping = ({ addend, ...finish }) => ({ ...finish, skip: addend });

add("sparse product of long rows", [[2100, 64]], (w) => product(LONG_ROWS, w));
add("batch norm of many rows far from zero", [[700, 260], [260]], (x, gain) => batchNorm(tf.add(x, 20), gain).output);

for (const width of WIDTHS) {
  const [rows, depth] = [51, 150 - width];
  const [matrix, vector] = [[rows, width], [width]];
  const features = randomSparse(rows, depth, smallDegrees);
  const classes = Int32Array.from({ length: rows }, (_, row) => (row % 3 === 0 ? -1 : (row * 7) % width));
  const targets = randomValues(rows * width, 5).map((target, at) => (at % 3 === 0 ? Number.NaN : target));
  const fixed = () => ({
    mean: tf.tensor1d(randomValues(width, 6)),
    variance: tf.add(tf.tensor1d(randomValues(width, 7)), 1.5),
  });
  const inputDropout = { rate: 0.3, seed: 9 };

  addFinished(
    `dense product, width ${width}`,
    matrix,
    [
      [rows, depth],
      [depth, width],
    ],
    ([x, w], finish) => product(x, w, finish),
  );
  addFinished(`sparse product, width ${width}`, matrix, [[depth, width]], ([w], finish) =>
    product(features, w, finish),
  );
  add(`sparse product with dropout, width ${width}`, [[depth, width]], (w) => product(features, w, { inputDropout }));
  add(`finish, width ${width}`, [matrix, vector], (x, bias) => applyFinish(x, { bias, relu: true }));
  addFinished(`layer norm, width ${width}`, matrix, [matrix, vector], ([x, gain], finish) =>
    layerNorm(x, gain, skipping(finish)),
  );
  addFinished(
    `batch norm, width ${width}`,
    matrix,
    [matrix, vector],
    ([x, gain], finish) => batchNorm(x, gain, undefined, skipping(finish)).output,
  );
  add(`fixed batch norm, width ${width}`, [matrix, vector], (x, gain) => batchNorm(x, gain, fixed()).output);
  add(`cross-entropy, width ${width}`, [matrix], (x) => crossEntropy(tf.mul(x, 5), classes));
  add(`squared error, width ${width}`, [matrix], (x) => squaredError(x, targets));
  add(`arithmetic, width ${width}`, [matrix, matrix, vector, []], (a, b, row, scalar) =>
    tf.mul(scalar, tf.sub(tf.add(row, tf.mul(a, b)), row.size > 3 ? b : row)),
  );
  add(`broadcast down rows, width ${width}`, [matrix, [rows, 1]], (a, column) =>
    tf.relu(tf.sub(column, tf.mul(a, column))),
  );
  add(
    `transposed product, width ${width}`,
    [
      [depth, rows],
      [width, depth],
    ],
    (a, b) => tf.matMul(a, b, true, true),
  );
}

for (const [kind, graph] of Object.entries(GRAPHS)) {
  const nodes = graph.shape[0];
  for (const width of kind === "with empty rows" ? WIDTHS : [5, 32]) {
    const state = [nodes, width];
    const place = `on a graph ${kind}, width ${width}`;
    add(`neighbour sum ${place}`, [state], (x) => product(graph, x));
    add(`neighbour sum with dropout ${place}`, [state], (x) => product(graph, x, { inputDropout: dropout }));
    if (nodes < 100) add(`diffusion ${place}`, [state], (x) => diffusion(graph, x, 3, width % 2 ? 0.2 : 0));
    add(`neighbour statistics ${place}`, [state], (x) => neighbourStatistics(graph, x));
    add(`SAS step ${place}`, [state, [width, 2 * width]], (h, w) =>
      sasStep(graph, h, tf.mul(w, 2 / Math.sqrt(width)), 0.7),
    );
    add(`driven SAS step ${place}`, [state, [width, 2 * width], state], (h, w, e) =>
      sasStep(graph, h, tf.mul(w, 2 / Math.sqrt(width)), 0.7, e),
    );
    // A third of the gates are 0.
    const shut = () =>
      tf.tensor2d(
        randomValues(nodes, 102).map((gate, node) => (node % 3 ? 0 : gate)),
        [nodes, 1],
      );
    add(`gated SAS step ${place}`, [state, [width, 2 * width], [nodes, 1], state], (h, w, g, e) =>
      sasStep(graph, h, tf.mul(w, 2 / Math.sqrt(width)), 0.7, e, tf.sub(g, shut())),
    );
    add(`neighbour sum with the own row ${place}`, [state], (x) => product(graph, x, { addend: x, relu: true }));
    for (const heads of [1, 3, 4, 7, 8].filter((count) => width % count === 0 && (nodes < 100 || count % 3 === 1))) {
      const side = [heads, width / heads];
      addFinished(`attention of ${heads} ${place}`, state, [state, side, side], ([values, source, target], finish) =>
        attend(graph, { values, source, target }, { ...finish, weightDropout: finish.dropout }),
      );
    }
  }
}

for (const [rows, width, flows, layers] of [
  [1, 1, 1, 1],
  [21, 2, 3, 4],
  [50, 17, 2, 3],
  [2100, 6, 3, 2],
]) {
  const offsets = Array.from({ length: width + 2 }, (_, at) => (at === width ? 2.5 : 0));
  add(
    `radial flows on ${rows} rows`,
    [
      [rows, width],
      [flows * layers, width + 2],
    ],
    (z, free) => radialFlow(z, tf.add(free, offsets), flows),
  );
}
const shared = { ...dropout, shared: true };
add(
  "shared dropout",
  [
    [9, 20],
    [20, 7],
  ],
  (w, v) =>
    product(product(randomSparse(30, 9, smallDegrees), w, { inputDropout: shared }), v, {
      inputDropout: shared,
      dropout: shared,
    }),
);
add(
  "plain operations",
  [
    [5, 2],
    [5, 3],
  ],
  (a, b) => joinColumns([a, mapEntries(b, Math.sin, Math.cos), a]),
);

// Large enough to be cut into tasks, by rows and along the sum.
addFinished(
  "tall dense product",
  [1500, 45],
  [
    [1500, 33],
    [33, 45],
  ],
  ([x, w], finish) => product(x, w, finish),
);
addFinished(
  "deep dense product",
  [9, 21],
  [
    [9, 3000],
    [3000, 21],
  ],
  ([x, w], finish) => product(x, w, finish),
);
add(
  "dense product with input dropout",
  [
    [40, 9],
    [9, 5],
  ],
  (x, w) => product(x, w, { inputDropout: dropout }),
);
add("tall layer norm", [[3000, 23], [23]], (x, gain) => layerNorm(x, gain));
add("tall batch norm", [[3000, 23], [23]], (x, gain) => batchNorm(x, gain).output);
add("tall arithmetic", [[3000, 23], [23]], (x, row) => tf.add(tf.mul(x, row), x));
add("tall cross-entropy", [[9000, 3]], (x) =>
  crossEntropy(
    x,
    Int32Array.from({ length: 9000 }, (_, row) => (row % 4) - 1),
  ),
);
add("tall squared error", [[70_000, 1]], (x) => squaredError(x, randomValues(70_000, 1)));
add("cross-entropy without labels", [[4, 3]], (x) => crossEntropy(x, new Int32Array(4).fill(-1)));

const inputValues = ({ shapes }) => shapes.map((shape, at) => randomValues(tf.util.sizeFromShape(shape), 100 + at));
const tensorsOf = ({ shapes }, values) => shapes.map((shape, at) => tf.tensor(values[at], shape));
const upstreamFor = (size) => randomValues(size, 99);

/** The output, then each input's gradient. */
function evaluate(testCase) {
  return tf.tidy(() => {
    const inputs = tensorsOf(testCase, inputValues(testCase));
    const output = testCase.operation(...inputs);
    const gradients = tf.grads(testCase.operation)(inputs, tf.tensor(upstreamFor(output.size), output.shape));
    return [output, ...gradients].map((tensor) => tensor.dataSync());
  });
}

// Too long a step crosses a ReLU's kink and too short a one drowns in rounding, so one of several must do. A step to one side
// avoids a kink just beside the point.
const STEPS = [...[1e-2, 2e-3, 4e-4, 1e-1, 1e-4].map((step) => [step, -step]), [1e-3, 0], [0, -1e-3]];

const definitions = new Map();

await onEveryBackend((compute) => {
  it("has every operation equal to its definition, with its gradients", () => {
    for (const testCase of cases) {
      if (!definitions.has(testCase)) definitions.set(testCase, evaluate(testCase));
      const expected = definitions.get(testCase);
      for (const [at, actual] of compute.run(() => evaluate(testCase)).entries()) {
        expect(
          relativeError(actual, expected[at]),
          `${testCase.name}, ${at ? `gradient ${at}` : "output"}`,
        ).toBeLessThan(5e-5);
      }
    }
  });

  it("has every gradient equal to finite differences", () => {
    // Every backend's gradients equal the definitions', so the first takes all cases and the others a sample.
    const stride = compute === computes[0] ? 1 : 7;
    for (const testCase of cases.filter((_, at) => at % stride === 0)) {
      const [output, ...gradients] = compute.run(() => evaluate(testCase));
      const upstream = upstreamFor(output.length);
      const values = inputValues(testCase);
      const outputAt = (input, entry, shift) => {
        const moved = values.with(input, values[input].with(entry, values[input][entry] + shift));
        return compute.run(() => tf.tidy(() => testCase.operation(...tensorsOf(testCase, moved)).dataSync()));
      };
      const slope = (input, entry, [up, down]) => {
        const [above, below] = [outputAt(input, entry, up), outputAt(input, entry, down)];
        return upstream.reduce((sum, weight, at) => sum + weight * (above[at] - below[at]), 0) / (up - down);
      };
      for (const [input, gradient] of gradients.entries()) {
        const largest = gradient.reduce(
          (best, value, at) => (Math.abs(value) > Math.abs(gradient[best]) ? at : best),
          0,
        );
        const tolerance = 0.01 * Math.abs(gradient[largest]) + 1e-4;
        for (const entry of [largest, gradient.length - 1]) {
          const agrees = STEPS.some((step) => Math.abs(slope(input, entry, step) - gradient[entry]) < tolerance);
          expect(agrees, `${testCase.name}, input ${input}, entry ${entry}`).toBe(true);
        }
      }
    }
  });
});
