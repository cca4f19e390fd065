import { UndirectedGraph } from "graphology";
import louvain from "graphology-communities-louvain";
import { seededRandom } from "../random.ts";
import { adjacencyOf } from "./adjacency.ts";
import type { ArrayGraph } from "./types.ts";

/** Each node's community, numbered from 0, by Louvain at resolution 1. Weights play no part, since they may be labels. */
export function findCommunities(graph: ArrayGraph, seed: number): Int32Array {
  const { rows, offsets, indices } = adjacencyOf(graph, undefined, "both");
  const plain = new UndirectedGraph();
  for (let node = 0; node < rows; node++) plain.addNode(node);
  for (let node = 0; node < rows; node++)
    for (let entry = offsets[node]; entry < offsets[node + 1] && indices[entry] < node; entry++)
      plain.addEdge(node, indices[entry]);
  const found = louvain(plain, { rng: seededRandom(seed, "communities"), getEdgeWeight: null });
  return Int32Array.from({ length: rows }, (_, node) => found[node]);
}
