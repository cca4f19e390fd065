import * as tf from "@tensorflow/tfjs-core";
import { afterEach, describe, expect, it, vi } from "vitest";
import { hasTensorflow } from "../../../test/support/tools.ts";
import { attend, keptTensor, neighbourStatistics, product } from "../src/index.ts";
import { computes, openTensorflow, randomSparse, randomValues, relativeError } from "./support.ts";

const ownGradient = { ...tf.getGradient(tf.Tan) };
tf.registerGradient(ownGradient);
const device = await openTensorflow();

describe.skipIf(!hasTensorflow)("the tensorflow backend", () => {
  it("leaves the user's backend and gradients as they were", () => {
    expect(tf.getBackend()).toBe("cpu");
    expect(tf.engine().getSortedBackends()[0]).toBe("cpu");
    expect(tf.getGradient(tf.Tan)).toBe(ownGradient);
  });

  const [nodes, width, heads] = [1000, 64, 2];
  const graph = randomSparse(nodes, nodes, (row) => (row % 5 ? 200 + (row % 50) : 0));
  const dropout = { rate: 0.3, seed: 4_294_900_000 };
  it.each([
    ["sums", [[nodes, width]], (x) => product(graph, x, { inputDropout: dropout })],
    ["statistics", [[nodes, width]], (x) => neighbourStatistics(graph, x)],
    [
      "attention",
      [
        [nodes, width],
        [heads, width / heads],
        [heads, width / heads],
      ],
      (values, source, target) => attend(graph, { values, source, target }, { weightDropout: dropout }),
    ],
  ])(
    "takes %s in chunks of 16 MB, keeps none for the gradient, and agrees with the C kernels",
    (_, shapes, operation) => {
      let keptBytes = Number.NaN;
      const evaluate = () =>
        tf.tidy(() => {
          const inputs = shapes.map((shape, at) => tf.tensor2d(randomValues(shape[0] * shape[1], at), shape));
          const before = tf.memory().numBytes;
          let output = [];
          const gradients = tf.grads((...given) => {
            const result = operation(...given);
            [output, keptBytes] = [result.dataSync(), tf.memory().numBytes - before];
            return tf.mul(result, tf.tensor(randomValues(result.size, 9), result.shape));
          })(inputs);
          return [output, ...gradients.map((gradient) => gradient.dataSync())];
        });
      const expected = computes[0].run(evaluate);
      const made = vi.spyOn(device.run(tf.backend), "createOutputTensor");
      for (const [at, actual] of device.run(evaluate).entries())
        expect(relativeError(actual, expected[at])).toBeLessThan(5e-5);
      const largest = Math.max(...made.mock.calls.map(([{ shape }]) => tf.util.sizeFromShape(shape)));
      made.mockRestore();
      expect(graph.csr.indices.length * width).toBeGreaterThan(2 * 2 ** 22);
      expect(largest).toBeLessThanOrEqual(2 ** 22);
      expect(keptBytes).toBeLessThan(2 ** 22);
    },
  );

  it("frees a constant that is not used again, and keeps one that comes back seldom", () => {
    device.trim(0);
    const [before, seldom, make] = [tf.memory().numTensors, {}, vi.fn(() => tf.ones([2]))];
    for (let step = 0; step < 200; step++) {
      device.run(() =>
        tf.tidy(() => {
          keptTensor({}, "once", () => tf.ones([2]));
          if (step % 20 === 0) keptTensor(seldom, "seldom", make);
        }),
      );
    }
    expect(make).toHaveBeenCalledTimes(2);
    expect(tf.memory().numTensors - before).toBeLessThan(7);
    device.trim(0);
    expect(tf.memory().numTensors).toBe(before);
  });
});

describe("the choice of backend", () => {
  const [PEER, BINARIES] = ["../src/node/tensorflow.ts", "../src/node/binaries.ts"];
  afterEach(() => {
    for (const path of [PEER, BINARIES]) vi.doUnmock(path);
    vi.unstubAllEnvs();
  });

  /** Opens twice, in a new copy of the package with some exports of one module replaced. */
  async function choose(path, replace, backend) {
    vi.resetModules();
    vi.doMock(path, async (original) => ({ ...(await original()), ...replace(await original()) }));
    const [{ openCompute }, warnings] = [await import("../src/compute.ts"), []];
    const open = () => openCompute({ backend, onWarning: (message) => warnings.push(message) });
    await open();
    return [(await open()).backend, ...warnings];
  }
  const withDriver = (loadPeer) => choose(PEER, (real) => ({ mayHaveGpu: () => true, loadPeer: () => loadPeer(real) }));
  const onCpu = computes[0].backend;

  it("does not load the peer where no GPU is to be seen", async () => {
    vi.stubEnv("CUDA_VISIBLE_DEVICES", "-1");
    const loadPeer = vi.fn();
    expect(await choose(PEER, () => ({ loadPeer }))).toEqual([onCpu]);
    expect(loadPeer).not.toHaveBeenCalled();
  });

  it.skipIf(!hasTensorflow)("is TensorFlow if that reports a GPU, and only then", async () => {
    const reporting = (isUsingGpuDevice) => withDriver((real) => Object.assign(real.loadPeer(), { isUsingGpuDevice }));
    expect(await reporting(true)).toEqual(["tensorflow"]);
    expect(await reporting(false)).toEqual([onCpu, expect.stringMatching(/^Running on the CPU.*finds no GPU/)]);
  });

  it("falls back, with one notice, if the peer is broken", async () => {
    const broken = () => {
      throw new Error("No libcudart.");
    };
    expect(await withDriver(broken)).toEqual([onCpu, "Running on the CPU. No libcudart."]);
  });

  it("is wasm, with no notice, where there are no addons", async () => {
    expect(await choose(BINARIES, () => ({ hasAddons: false }))).toEqual(["wasm"]);
    await expect(choose(BINARIES, () => ({ hasAddons: false }), "tensorflow")).rejects.toThrow(/only in Node/);
  });
});
