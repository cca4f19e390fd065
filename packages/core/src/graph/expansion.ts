// A hypergraph as a weighted graph on the same nodes: A = H De^-1 H^T, with H [nodes, hyperedges] the incidence and De
// the sizes. A's row sums are the nodes' degrees Dv, so a mean over neighbours is Dv^-1 H De^-1 H^T: the mean from nodes
// to hyperedges and back. All that works on a graph thus works on a hypergraph.
import { InputError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { hashText } from "../random.ts";
import { Growing } from "../read/records/growing.ts";
import { keyOf } from "./array-graph.ts";
import { transposeCsr } from "./csr.ts";
import { membersOf } from "./hyperedges.ts";
import type { ArrayGraph, Csr } from "./types.ts";

/** In a larger hyperedge each member meets this many on either side in a ring, so the result stays linear in size. */
const REACH = 64;
const MOST_MET = 2 * REACH + 1;

/** Orders the members of large hyperedges by their keys' hashes, so that no ring depends on the order of a file. */
function inRings(graph: ArrayGraph, incidence: Csr): Csr {
  const rings = { ...incidence, indices: incidence.indices.slice() };
  let [pairs, hashes] = [0, undefined as Uint32Array | undefined];
  for (let at = 0; at < rings.rows; at++) {
    const members = membersOf(rings, at);
    pairs += (members.length * (Math.min(members.length, MOST_MET) + 1)) / 2;
    if (pairs > LIMITS.edges) {
      throw new InputError(
        `The hyperedges join more than the limit of ${LIMITS.edges} pairs of nodes. Use a part of them.`,
      );
    }
    if (members.length <= MOST_MET) continue;
    hashes ??= new Uint32Array(graph.nodeCount).map((_, node) => hashText(keyOf(graph, node)));
    const order = hashes;
    members.sort((a, b) => order[a] - order[b] || (keyOf(graph, a) < keyOf(graph, b) ? -1 : 1));
  }
  return rings;
}

/** One undirected edge for each pair that shares a hyperedge, and a loop at each member, with A's entries as weights. */
export function expanded(graph: ArrayGraph, incidence: Csr): ArrayGraph {
  const { offsets, indices } = inRings(graph, incidence);
  const places = new Int32Array(indices.length);
  const byNode = transposeCsr({ ...incidence, indices }, places);
  const [sources, targets, weights] = [new Growing(Int32Array), new Growing(Int32Array), new Growing(Float64Array)];
  const sums = new Float64Array(graph.nodeCount);
  for (let node = 0; node < graph.nodeCount; node++) {
    for (let entry = byNode.offsets[node]; entry < byNode.offsets[node + 1]; entry++) {
      const first = offsets[byNode.indices[entry]];
      const size = offsets[byNode.indices[entry] + 1] - first;
      const met = Math.min(size, MOST_MET);
      const start = size > met ? places[entry] - first + size - REACH : 0;
      // Floats add up exactly in a double, so the order of the hyperedges changes no bit.
      const weight = Math.fround(1 / met);
      for (let step = 0; step < met; step++) {
        const other = indices[first + (size > met ? (start + step) % size : step)];
        if (other < node) continue;
        if (sums[other] === 0) targets.push(other);
        sums[other] += weight;
      }
    }
    for (const other of targets.values.subarray(sources.length, targets.length).sort()) {
      sources.push(node);
      weights.push(sums[other]);
      sums[other] = 0;
    }
  }
  const { nodeCount, keys, nodeAttributes, attributes, roles } = graph;
  return {
    ...{ nodeCount, keys, nodeAttributes, attributes, roles },
    sources: sources.finish(),
    targets: targets.finish(),
    directed: false,
    edgeAttributes: new Map([["weight", { type: "number", values: weights.finish() }]]),
  };
}
