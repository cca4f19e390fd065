// Tells whether a key still names the same node. Saved models depend on it, so it must never change.
import { keyOf } from "../graph/array-graph.ts";
import { forEachInRow } from "../graph/csr.ts";
import type { Items } from "../graph/items.ts";
import { hashText, mixBits } from "../random.ts";
import { totalWidth } from "./encoding.ts";
import type { GraphInputs, InputEncoding } from "./inputs.ts";

/** A hash of a node's own attributes, or if there are none, of one neighbour's key. An edge has those of its ends. */
export function rowMarks(
  { level, graph }: Items,
  inputs: GraphInputs,
  encoding: InputEncoding,
): (row: number) => number {
  const ownWidth = totalWidth(encoding.features.filter(({ attribute }) => attribute !== null));
  const float = new Float32Array(1);
  const bits = new Int32Array(float.buffer);
  const ofNode = (node: number): number => {
    let mark = 0;
    forEachInRow(ownWidth > 0 ? inputs.features : inputs.adjacency, node, (column, value) => {
      float[0] = value;
      if (ownWidth === 0) mark = Math.max(mark, hashText(keyOf(graph, column)));
      else if (column < ownWidth) mark = mixBits(mark ^ mixBits(mixBits(column) + bits[0]));
    });
    return mark;
  };
  return level === "edge" ? (edge) => (ofNode(graph.sources[edge]) + ofNode(graph.targets[edge])) >>> 0 : ofNode;
}
