// Random-walk positional features (Dwivedi et al. 2022): the chance that a walk is back at its start after 1, 2, … steps.
// With S = D^-1/2 A D^-1/2 and v_k = S^k e_i, those are v_k . v_(k-1) and v_k . v_k, so half the steps are enough.
import { InputError } from "../errors.ts";
import { rowSums } from "../graph/csr.ts";
import type { Csr, VectorColumn } from "../graph/types.ts";
import { LIMITS } from "../limits.ts";

/** Walks from this many nodes show what all will cost. */
const SAMPLED_NODES = 200;
const MOST_EDGE_VISITS = 2e10;

/** `adjacency` must be symmetric. */
export function returnProbabilities(adjacency: Csr, steps: number): VectorColumn {
  const { rows, offsets, indices, values: weights } = adjacency;
  const refuse = (): never => {
    throw new InputError(
      `Walks of ${steps} steps reach too far in this graph: the limit is ${MOST_EDGE_VISITS} visits to edges. Lower walkSteps (--walk-steps).`,
    );
  };
  if (rows * steps > LIMITS.matrixEntries) refuse();
  const scales = rowSums(adjacency).map((degree) => 1 / Math.sqrt(degree || 1));
  const values = new Float32Array(rows * steps);
  let [now, next] = [new Float64Array(rows), new Float64Array(rows)];
  const [reached, isReached] = [new Int32Array(rows), new Uint8Array(rows)];

  /** Returns the number of edges visited. */
  function walkFrom(start: number): number {
    let [count, visits] = [1, 0];
    [reached[0], isReached[start], now[start]] = [start, 1, 1];
    for (let step = 0; step < steps; step += 2) {
      for (let at = 0, before = count; at < before; at++) {
        const node = reached[at];
        const share = now[node] * scales[node];
        if (share === 0) continue;
        visits += offsets[node + 1] - offsets[node];
        for (let entry = offsets[node]; entry < offsets[node + 1]; entry++) {
          const other = indices[entry];
          if (!isReached[other]) reached[count++] = other;
          isReached[other] = 1;
          next[other] += share * weights[entry] * scales[other];
        }
      }
      let [odd, even] = [0, 0];
      for (let at = 0; at < count; at++) {
        const node = reached[at];
        odd += now[node] * next[node];
        even += next[node] * next[node];
        now[node] = 0;
      }
      values[start * steps + step] = odd;
      if (step + 1 < steps) values[start * steps + step + 1] = even;
      [now, next] = [next, now];
    }
    for (let at = 0; at < count; at++) now[reached[at]] = isReached[reached[at]] = 0;
    return visits;
  }

  const stride = Math.ceil(rows / SAMPLED_NODES);
  for (let node = 0, visits = 0; node < rows; node += stride) {
    visits += stride * walkFrom(node);
    if (visits > MOST_EDGE_VISITS) refuse();
  }
  for (let node = 0; node < rows; node++) if (node % stride !== 0) walkFrom(node);
  return { type: "vector", matrix: { rows, columns: steps, values } };
}
