import type { Arrival } from "../inference/walk.ts";
import type { ExitPolicy } from "../policy.ts";

/** The trained gate, without noise: a unit leaves where its exit logit is the larger. */
export const gumbel: ExitPolicy = {
  name: "gumbel",
  decide(view) {
    const logits = (view as Arrival).logits as Float32Array;
    const least = -view.eagerness;
    const decisions = new Uint8Array(logits.length);
    for (let at = 0; at < logits.length; at++) decisions[at] = +(logits[at] > least);
    return decisions;
  },
};
