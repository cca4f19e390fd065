import * as tf from "@tensorflow/tfjs-core";
import { fusingBackend } from "../backend/backend.ts";
import { fused } from "../backend/fused.ts";
import { detached, hashed, primitives } from "../stock/primitives.ts";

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
export function logisticNoise(units: number, seed: number): tf.Tensor2D {
  const drawn = tf.add(primitives().hashes(units, hashed(seed), 9), 0.5);
  return tf.reshape(tf.log(tf.div(drawn, tf.sub(2 ** 23, drawn))), [units, 1]);
}

function stockGumbelExit(alive: tf.Tensor2D, gate: tf.Tensor2D, seed: number | undefined): tf.Tensor2D {
  const [plain, raw] = tf.split(gate, 2, 1);
  const logits = seed === undefined ? plain : tf.add(plain, logisticNoise(plain.size, seed));
  const soft = tf.sigmoid(tf.div(tf.neg(logits), tf.add(tf.softplus(raw), LEAST_TEMPERATURE)));
  // A step has no gradient.
  const hard = tf.sub(1, tf.step(logits));
  return tf.mul(alive, tf.add(hard, tf.sub(soft, detached(soft))));
}
