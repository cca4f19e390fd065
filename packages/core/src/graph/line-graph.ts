import { hashText } from "../random.ts";
import { adjacencyOf } from "./adjacency.ts";
import { bucketOffsets } from "./csr.ts";
import { edgeIdentities } from "./items.ts";
import type { ArrayGraph, Csr } from "./types.ts";

/** At a node with more edges than this, each meets only this many of the others, so the result stays linear in size. */
const MOST_MET = 16;

/** [edges, edges], symmetric and without loops: 1 where two edges share one node, and 2 where they share both. */
export function lineGraph(graph: ArrayGraph): Csr {
  const count = graph.sources.length;
  const ends = new Int32Array(2 * count);
  ends.set(graph.sources);
  ends.set(graph.targets, count);
  const offsets = bucketOffsets(ends, graph.nodeCount);
  const next = offsets.slice();
  const incident = new Int32Array(ends.length);
  for (const [at, node] of ends.entries())
    if (at < count || node !== ends[at - count]) incident[next[node]++] = at % count;

  const reach = MOST_MET / 2;
  const [sources, targets] = [0, 1].map(() => new Int32Array(ends.length * reach));
  let [pairs, hashes] = [0, undefined as number[] | undefined];
  for (let node = 0; node < graph.nodeCount; node++) {
    const own = incident.subarray(offsets[node], next[node]);
    const isRing = own.length > MOST_MET + 1;
    if (isRing) {
      // The ring's order must not depend on the order of the file.
      hashes ??= edgeIdentities(graph).map((identity) => hashText(identity));
      const order = hashes;
      own.sort((a, b) => order[a] - order[b]);
    }
    for (let first = 0; first < own.length; first++) {
      for (let second = first + 1; second < (isRing ? first + 1 + reach : own.length); second++) {
        sources[pairs] = own[first];
        targets[pairs++] = own[second % own.length];
      }
    }
  }
  const met = { sources: sources.subarray(0, pairs), targets: targets.subarray(0, pairs) };
  return adjacencyOf({ nodeCount: count, ...met, directed: false, nodeAttributes: new Map() }, undefined, "both");
}
