// A graph of any size in which neither a node's features nor its edges alone tell its class.
import type { ArrayGraph, Column } from "graphsure/core";

/**
 * Ends are drawn from all over the graph, so no cache helps; a node's degree has a long tail.
 * It is sent to another process as text, so it uses nothing outside itself.
 */
export function plantedGraph(nodeCount: number, edges: number, width: number): ArrayGraph {
  const CLASSES = 10;
  /** The share of edges that stay within a class, beside those that do by chance. */
  const AGREEMENT = 0.3;
  /** How far a class moves each feature, whose noise has a deviation of 1. */
  const SIGNAL = 0.2;
  let state = 1;
  const random = (): number => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  };
  const below = (count: number): number => Math.floor(random() * count);
  const codes = new Int32Array(nodeCount).map((_, node) => node % CLASSES);
  const [sources, targets] = [new Int32Array(edges), new Int32Array(edges)];
  for (let edge = 0; edge < edges; edge++) {
    sources[edge] = Math.floor(random() ** 2 * nodeCount);
    targets[edge] =
      random() < AGREEMENT ? CLASSES * below(Math.floor(nodeCount / CLASSES)) + codes[sources[edge]] : below(nodeCount);
  }
  const centres = new Float32Array(CLASSES * width).map(() => (random() < 0.5 ? -SIGNAL : SIGNAL));
  const values = new Float32Array(nodeCount * width);
  for (let node = 0; node < nodeCount; node++)
    for (let column = 0; column < width; column++)
      values[node * width + column] = centres[codes[node] * width + column] + Math.sqrt(6) * (random() - random());
  const categories = Array.from({ length: CLASSES }, (_, code) => `c${code}`);
  const nodeAttributes = new Map<string, Column>([
    ["class", { type: "category", codes, categories }],
    ["x", { type: "vector", matrix: { rows: nodeCount, columns: width, values } }],
  ]);
  return { nodeCount, sources, targets, directed: false, nodeAttributes };
}
