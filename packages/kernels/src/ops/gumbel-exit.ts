import * as tf from "@tensorflow/tfjs-core";
import { fusingBackend } from "../backend/backend.ts";
import { fused } from "../backend/fused.ts";
import { hashed } from "./dropout.ts";

const LEAST_TEMPERATURE = 0.3;

/**
 * The units that stay after one straight-through Gumbel exit: alive * [z + n <= 0], for `alive` [units, 1] and a `gate`
 * [units, 2] of exit logits z and raw temperatures r. The logistic noise n comes from the 32-bit `seed`, and is 0
 * without one. The gate's gradient is that of alive * sigmoid(-(z + n) / (softplus(r) + 0.3)).
 */
export function gumbelExit(alive: tf.Tensor2D, gate: tf.Tensor2D, seed: number | undefined): tf.Tensor2D {
  const backend = fusingBackend();
  if (!backend) return stockGumbelExit(alive, gate, seed);
  const [units] = gate.shape;
  return fused(
    { alive, gate },
    () => {
      const staying = backend.empty<tf.Tensor2D>([units, 1]);
      backend.call("gumbelExit", units, alive, gate, seed, staying);
      return staying;
    },
    (upstream, saved) => {
      const [dAlive, dGate] = [backend.empty(alive.shape), backend.empty(gate.shape)];
      backend.call("gumbelExitGradient", units, saved.alive, saved.gate, seed, upstream, dAlive, dGate);
      return { alive: () => dAlive, gate: () => dGate };
    },
  );
}

/** c/kernels/gumbel.h has the same noise. */
export function logisticNoise(units: number, seed: number): Float32Array {
  return new Float32Array(units).map((_, unit) => {
    const drawn = (hashed(unit + hashed(seed)) >>> 9) + 0.5;
    return Math.log(drawn / (2 ** 23 - drawn));
  });
}

function stockGumbelExit(alive: tf.Tensor2D, gate: tf.Tensor2D, seed: number | undefined): tf.Tensor2D {
  const [plain, raw] = tf.split(gate, 2, 1);
  const logits = seed === undefined ? plain : tf.add(plain, tf.tensor(logisticNoise(plain.size, seed), plain.shape));
  const soft = tf.sigmoid(tf.div(tf.neg(logits), tf.add(tf.softplus(raw), LEAST_TEMPERATURE)));
  // A step has no gradient, and a tensor made from values is a constant.
  const hard = tf.sub(1, tf.step(logits));
  return tf.mul(alive, tf.add(hard, tf.sub(soft, tf.tensor(soft.dataSync(), soft.shape))));
}
