import * as tf from "@tensorflow/tfjs-core";
import { expect, it } from "vitest";
import { gumbelExit } from "../src/index.ts";
import { logisticNoise } from "../src/ops/gumbel-exit.ts";
import { onEveryBackend, randomValues, relativeError } from "./support.ts";

/** The output, and the gradients of `alive` and the gate. */
function evaluate(alive, gate, seed, upstream) {
  return tf.tidy(() => {
    const inputs = [tf.tensor2d(alive, [alive.length, 1]), tf.tensor2d(gate, [alive.length, 2])];
    const exit = (a, g) => gumbelExit(a, g, seed);
    const gradients = tf.grads(exit)(inputs, tf.tensor2d(upstream, [alive.length, 1]));
    return [exit(...inputs), ...gradients].map((tensor) => tensor.dataSync());
  });
}

await onEveryBackend((compute) => {
  const cases = [1, 2, 3, 8, 9, 16, 45, 1003].flatMap((units) =>
    [undefined, 4_000_000_007].map((seed) => [
      randomValues(units, 1).map((value) => value > -0.5),
      randomValues(2 * units, 2, units === 45 ? 200 : 4),
      seed,
      randomValues(units, 3),
    ]),
  );

  it("equals its definition, with its gradients", () => {
    for (const inputs of cases) {
      const expected = evaluate(...inputs);
      for (const [at, actual] of compute.run(() => evaluate(...inputs)).entries())
        expect(relativeError(actual, expected[at])).toBeLessThan(1e-5);
    }
  });

  it("gives the gate the finite differences of the soft sample", () => {
    for (const [alive, gate, seed, upstream] of cases) {
      const noise = seed === undefined ? new Float32Array(alive.length) : logisticNoise(alive.length, seed).dataSync();
      const soft = (unit, [dz, dr]) =>
        1 / (1 + Math.exp((gate[2 * unit] + dz + noise[unit]) / (Math.log1p(Math.exp(gate[2 * unit + 1] + dr)) + 0.3)));
      const slopes = gate.map((_, at) => {
        const [unit, shift] = [at >> 1, (by) => [0, 0].with(at % 2, by)];
        return (upstream[unit] * alive[unit] * (soft(unit, shift(1e-5)) - soft(unit, shift(-1e-5)))) / 2e-5;
      });
      expect(relativeError(compute.run(() => evaluate(alive, gate, seed, upstream))[2], slopes)).toBeLessThan(1e-5);
    }
  });

  const staying = (units, logit, seed) =>
    compute.run(() => tf.tidy(() => gumbelExit(tf.ones([units, 1]), tf.fill([units, 2], logit), seed).dataSync()));

  it("leaves with probability sigmoid(z), independently between units and seeds", () => {
    const [first, second] = [1, 2].map((seed) => staying(100_000, 1, seed));
    const share = (term) => first.reduce((sum, _, at) => sum + (term(at) || 0), 0) / first.length;
    const stays = 1 / (1 + Math.E);
    expect(share((at) => first[at])).toBeCloseTo(stays, 2);
    for (const other of [(at) => second[at], (at) => second[at - 1], (at) => first[at + 1]])
      expect(share((at) => first[at] * other(at))).toBeCloseTo(stays ** 2, 2);
  });

  it("stays at a logit of 0, lets NaN through, and takes no units", () => {
    expect([...staying(1, 0), ...staying(1, Number.NaN), ...staying(0, 0, 1)]).toEqual([1, Number.NaN]);
  });
});
