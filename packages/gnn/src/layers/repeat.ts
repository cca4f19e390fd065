import * as tf from "@tensorflow/tfjs-core";

/** Frees each state when the next is made, so that inference needs no memory per layer. 0 times needs a dense start. */
export function repeat<Start>(
  times: number,
  start: Start,
  step: (state: Start | tf.Tensor2D, at: number) => tf.Tensor2D,
): tf.Tensor2D {
  if (times === 0) return start as tf.Tensor2D;
  let state = tf.tidy(() => step(start, 0));
  for (let at = 1; at < times; at++) {
    const previous = state;
    state = tf.tidy(() => step(previous, at));
    previous.dispose();
  }
  return state;
}
