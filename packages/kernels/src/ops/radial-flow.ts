import * as tf from "@tensorflow/tfjs-core";
import { fusingBackend } from "../backend/backend.ts";
import { fused } from "../backend/fused.ts";
import { sumOver } from "../stock/reductions.ts";

/** Under the root, so that the gradient is finite at a centre. c/kernels/flow.h has the same. */
const EPSILON = 1e-8;

/**
 * The log density [rows, flows] of z [rows, width] under radial flows (Rezende and Mohamed 2015) that end in a standard
 * normal. `parameters` is [flows * layers, width + 2]: each layer's centre, then a > 0 and b > -a.
 */
export function radialFlow(z: tf.Tensor2D, parameters: tf.Tensor2D, flows: number): tf.Tensor2D {
  const backend = fusingBackend();
  if (!backend) return tf.tidy(() => stockRadialFlow(z, parameters, flows));
  const shape = [...z.shape, flows, parameters.shape[0] / flows];
  return fused(
    { z, parameters },
    () => {
      const densities = backend.empty<tf.Tensor2D>([z.shape[0], flows]);
      backend.call("radialFlow", ...shape, z, parameters, densities);
      return densities;
    },
    (upstream, saved) => {
      const [dz, dParameters] = [backend.empty(z.shape), backend.empty(parameters.shape)];
      backend.call("radialFlowGradient", ...shape, saved.z, saved.parameters, upstream, dz, dParameters);
      return { z: () => dz, parameters: () => dParameters };
    },
  );
}

function stockRadialFlow(z: tf.Tensor2D, parameters: tf.Tensor2D, flows: number): tf.Tensor2D {
  const [rows, width] = z.shape;
  let state = tf.add(tf.reshape(z, [rows, 1, width]), tf.zeros([flows, width]));
  let density = tf.fill([rows, flows, 1], (-width / 2) * Math.log(2 * Math.PI));
  const byFlow = tf.reshape(parameters, [flows, -1]);
  for (let first = 0; first < (byFlow.shape[1] as number); first += width + 2) {
    const [centre, a, b] = tf.split(tf.slice(byFlow, [0, first], [flows, width + 2]), [width, 1, 1], 1);
    const offset = tf.sub(state, centre);
    const radius = tf.sqrt(tf.add(sumOver(tf.square(offset), 2), EPSILON));
    const h = tf.reciprocal(tf.add(a, radius));
    const stretch = tf.mul(b, h);
    const radial = tf.log1p(tf.sub(stretch, tf.mul(stretch, tf.mul(radius, h))));
    state = tf.add(state, tf.mul(stretch, offset));
    density = tf.add(density, tf.add(tf.mul(tf.log1p(stretch), width - 1), radial));
  }
  return tf.reshape(tf.sub(density, tf.mul(sumOver(tf.square(state), 2), 0.5)), [rows, flows]);
}
