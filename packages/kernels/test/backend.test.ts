import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { nativeRunner } from "../src/backend/native-runner.ts";
import { NO_FINISH } from "../src/backend/runner.ts";
import { wasmRunner } from "../src/backend/wasm-runner.ts";
import { adamUpdate, attend, crossEntropy, layerNorm, openCompute, product, sasStep } from "../src/index.ts";
import { loadAddon, loadWasm } from "../src/node/binaries.ts";
import { computes, onEveryBackend, randomSparse, randomValues, relativeError } from "./support.ts";

const matrix = (rows, columns, seed, scale) => tf.tensor2d(randomValues(rows * columns, seed, scale), [rows, columns]);
const hasAddon = computes[0].backend === "native";

await onEveryBackend((compute) => {
  const againstDefinition = (work) =>
    relativeError(
      compute.run(() => tf.tidy(work)),
      tf.tidy(work),
    );

  it.each([1, 37, 70_001])("has Adam equal to its definition on %i weights", (size) => {
    const afterSteps = () => {
      const [weights, first, second] = [randomValues(size, 1), new Float32Array(size), new Float32Array(size)].map(
        (values) => tf.variable(tf.tensor(values)),
      );
      for (let iteration = 1; iteration <= 5; iteration++) {
        adamUpdate({ weights, first, second }, tf.tensor(randomValues(size, iteration + 1)), {
          iteration,
          learningRate: 0.05,
          weightDecay: 0.1,
        });
      }
      const result = weights.dataSync();
      tf.dispose([weights, first, second]);
      return result;
    };
    expect(againstDefinition(afterSteps)).toBeLessThan(1e-5);
  });

  it("stays exact for very large logits and states", () => {
    const graph = randomSparse(20, 20, (row) => row % 5);
    expect(
      againstDefinition(() => crossEntropy(matrix(4, 3, 1, 1e4), Int32Array.of(0, 1, 2, 0)).dataSync()),
    ).toBeLessThan(1e-5);
    expect(againstDefinition(() => sasStep(graph, matrix(20, 8, 1, 1e3), matrix(8, 16, 2), 1).dataSync())).toBeLessThan(
      1e-5,
    );
    expect(
      againstDefinition(() =>
        attend(graph, {
          values: matrix(20, 8, 1),
          source: matrix(2, 4, 2, 500),
          target: matrix(2, 4, 3, 500),
        }).dataSync(),
      ),
    ).toBeLessThan(1e-4);
  });

  it("takes floats that were cast from booleans or integers", () => {
    const results = compute.run(() =>
      tf.tidy(() =>
        [tf.tensor2d([[true, false]]), tf.tensor2d([[3, 0]], [1, 2], "int32")].map((cast) =>
          product(tf.mul(tf.cast(cast, "float32"), 2), tf.cast(tf.transpose(cast), "float32")).arraySync(),
        ),
      ),
    );
    expect(results).toEqual([[[2]], [[18]]]);
  });

  it("lets NaN through every activation, so that divergence is seen", () => {
    const loop = randomSparse(1, 1, () => 1);
    const results = compute.run(() =>
      tf.tidy(() => {
        const [bad, one] = [tf.tensor2d([[Number.NaN]]), tf.ones([1, 1])];
        const outputs = [
          product(bad, one, { relu: true }),
          sasStep(loop, one, tf.concat([bad, one], 1), 1),
          layerNorm(bad, tf.ones([1])),
          attend(loop, { values: one, source: bad, target: one }),
          crossEntropy(bad, Int32Array.of(0)),
        ];
        return outputs.map((output) => output.dataSync()[0]);
      }),
    );
    expect(results).toEqual(new Array(5).fill(Number.NaN));
  });
});

describe("dropout", () => {
  it("keeps the stated share, the mean, and no pattern between seeds or neighbours", () => {
    const [first, second] = [1, 2 ** 31].map((seed) =>
      computes[0].run(() =>
        tf.tidy(() => product(tf.ones([1000, 1]), tf.ones([1, 100]), { dropout: { rate: 0.3, seed } }).dataSync()),
      ),
    );
    const mean = (term) => first.reduce((sum, _, at) => sum + term(at), 0) / first.length;
    expect(mean((at) => first[at] === 0)).toBeCloseTo(0.3, 2);
    expect(mean((at) => first[at])).toBeCloseTo(1, 1);
    for (const other of [(at) => second[at], (at) => first[at + 1], (at) => first[at + 100]]) {
      expect(mean((at) => first[at] === 0 && other(at) === 0)).toBeCloseTo(0.09, 2);
    }
  });
});

describe("the backend", () => {
  const [compute] = computes;

  it("leaves the user's backend active, after an error too", () => {
    expect(compute.run(tf.getBackend)).toBe("graphsure");
    expect(() => compute.run(() => product(tf.ones([2, 3]), tf.ones([2, 3])))).toThrow(
      "cannot multiply [2, 3] by [2, 3]",
    );
    expect(tf.getBackend()).toBe("cpu");
  });

  it("does not change values that were read or sliced when their memory is used again", () => {
    const filled = (value) => product(tf.fill([40, 1], value), tf.ones([1, 40]));
    compute.run(() => {
      const { read, sliced } = tf.tidy(() => {
        const ones = filled(1);
        return { read: ones.dataSync(), sliced: tf.slice(ones, [0, 0], [20, 40]) };
      });
      tf.dispose([filled(2), filled(2)]);
      expect(new Set([...read, ...sliced.dataSync()])).toEqual(new Set([1]));
    });
  });

  it("refuses second derivatives instead of giving wrong ones", () => {
    const twice = tf.grad(tf.grad((x) => tf.sum(product(x, x))));
    expect(() => compute.run(() => twice(tf.ones([1, 1])))).toThrow(/no second derivatives/);
  });

  it.skipIf(!hasAddon)("gives the same bits on any number of threads", async () => {
    const graph = randomSparse(3000, 3000, (row) => row % 20);
    const gradientOn = async (threads) =>
      (await openCompute({ threads })).run(() =>
        tf.tidy(() =>
          tf
            .grad((w) => sasStep(graph, matrix(3000, 16, 1), w, 0.5))(matrix(16, 32, 2))
            .dataSync(),
        ),
      );
    const alone = await gradientOn(1);
    for (const threads of [2, 7, 32]) expect(await gradientOn(threads)).toEqual(alone);
  });

  it.skipIf(!hasAddon)("takes its default threads from GRAPHSURE_THREADS", async () => {
    onTestFinished(() => vi.unstubAllEnvs());
    vi.stubEnv("GRAPHSURE_THREADS", "5");
    expect([(await openCompute({})).threads, (await openCompute({ threads: 3 })).threads]).toEqual([5, 3]);
    vi.stubEnv("GRAPHSURE_THREADS", "many");
    await expect(openCompute({})).rejects.toThrow(/GRAPHSURE_THREADS is "many"/);
  });

  it("falls back to wasm, with one notice, where the addon loads but does not run", async () => {
    vi.resetModules();
    const broken = { sets: { faulty: { denseProduct() {} } } };
    vi.doMock("../src/node/binaries.ts", () => ({ loadAddon: () => broken, loadWasm, processorCount: 1 }));
    const fresh = await import("../src/compute.ts");
    const warnings = [];
    for (let time = 0; time < 2; time++)
      expect((await fresh.openCompute({ onWarning: (message) => warnings.push(message) })).backend).toBe("wasm");
    expect(warnings).toEqual([
      expect.stringMatching(/does not run on this machine \(its first operation gave a wrong result\)/),
    ]);
    await expect(fresh.openCompute({ backend: "native" })).rejects.toThrow(/Set backend .* to "wasm"/);
  });
});

describe.each([...(hasAddon ? [nativeRunner(loadAddon(), 2)] : []), await wasmRunner(await loadWasm())])(
  "the $backend binding",
  (runner) => {
    const call = (change) => {
      const own = {
        offsets: Int32Array.of(0, 1, 2),
        indices: Int32Array.of(1, 0),
        x: Float32Array.of(3, 4),
        rows: 2,
        output: new Float32Array(2),
        ...change,
      };
      runner.run("sparseProduct", [
        own.rows,
        2,
        1,
        own.offsets,
        own.indices,
        Float32Array.of(1, 2),
        0,
        0,
        0,
        own.x,
        ...NO_FINISH,
        own.output,
      ]);
      return [...own.output];
    };

    it.each([
      [{ indices: Int32Array.of(1, 2) }, /sparseProduct, argument 5: an index is out of range/],
      [{ offsets: Int32Array.of(0, 3, 2) }, /argument 4: row offsets/],
      [{ x: Float32Array.of(3) }, /argument 10: the array's length/],
      [{ x: Float64Array.of(3, 4) }, /argument 10: expected/],
      [{ x: [3, 4] }, /argument 10: expected/],
      [{ rows: 1.5 }, /argument 1: expected a whole number/],
    ])("refuses a bad argument and writes nothing (%#)", (change, message) => {
      const output = Float32Array.of(9, 9);
      expect(() => call({ ...change, output })).toThrow(message);
      expect([...output]).toEqual([9, 9]);
      expect(call({})).toEqual([4, 6]);
    });
  },
);
