import * as tf from "@tensorflow/tfjs-core";
import { fusingBackend } from "../backend/backend.ts";

const FIRST_DECAY = 0.9;
const SECOND_DECAY = 0.999;
const EPSILON = 1e-8;

/** A weight and the running means of its gradient and squared gradient. None may share storage with another tensor. */
export interface AdamState {
  readonly weights: tf.Variable;
  readonly first: tf.Variable;
  readonly second: tf.Variable;
}

export interface AdamStep {
  /** Counts from 1. */
  readonly iteration: number;
  readonly learningRate: number;
  /** L2 decay: this multiple of the weight is added to its gradient. */
  readonly weightDecay: number;
}

/** One update of Adam (Kingma and Ba 2015), in place. */
export function adamUpdate(
  { weights, first, second }: AdamState,
  gradient: tf.Tensor,
  { iteration, learningRate, weightDecay }: AdamStep,
): void {
  const step = learningRate / (1 - FIRST_DECAY ** iteration);
  const correction = 1 / Math.sqrt(1 - SECOND_DECAY ** iteration);
  const backend = fusingBackend();
  if (backend) {
    const constants = [step, correction, weightDecay, EPSILON, FIRST_DECAY, SECOND_DECAY];
    backend.call("adam", weights.size, ...constants, gradient, weights, first, second);
    return;
  }
  tf.tidy(() => {
    const decayed = tf.add(gradient, tf.mul(weights, weightDecay));
    first.assign(tf.add(tf.mul(first, FIRST_DECAY), tf.mul(decayed, 1 - FIRST_DECAY)));
    second.assign(tf.add(tf.mul(second, SECOND_DECAY), tf.mul(tf.square(decayed), 1 - SECOND_DECAY)));
    weights.assign(tf.sub(weights, tf.div(tf.mul(first, step), tf.add(tf.mul(tf.sqrt(second), correction), EPSILON))));
  });
}
