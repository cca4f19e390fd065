import { InputError, quote } from "../../errors.ts";
import { checkGraphSize } from "../../graph/array-graph.ts";
import { transposeCsr } from "../../graph/csr.ts";
import type { ArrayGraph, Column } from "../../graph/types.ts";
import type { NpzArchive, StoredCsr } from "./archive.ts";
import type { NpyArray } from "./npy.ts";

export type Structure = Pick<ArrayGraph, "nodeCount" | "sources" | "targets" | "directed" | "edgeAttributes">;

/** With more, the numbers are identifiers rather than positions, and a tiny file would fill the memory. */
const MOST_UNMENTIONED_NODES = 100_000;

/** From pairs of node numbers. Without `knownNodes`, the highest number tells how many nodes there are. */
export function structureFromPairs(pairs: NpyArray, knownNodes: number | undefined, directed = false): Structure {
  const { shape, length } = pairs;
  if (length > 0 && (shape.length !== 2 || !shape.includes(2))) pairs.refuseShape("(edges, 2)");
  const count = length / 2;
  const ends = pairs.indices(knownNodes);
  const nodeCount = knownNodes ?? ends.reduce((most, node) => Math.max(most, node), -1) + 1;
  checkGraphSize(nodeCount, count);
  if (knownNodes === undefined && nodeCount > length + MOST_UNMENTIONED_NODES) {
    pairs.refuse(`its ${count} edges name nodes up to ${nodeCount - 1}`, "Number the nodes from 0 without gaps");
  }
  const [edgeStep, targetStart] = shape[1] === 2 ? [2, 1] : [1, count];
  const sources = new Int32Array(count);
  const targets = new Int32Array(count);
  for (let edge = 0; edge < count; edge++) {
    sources[edge] = ends[edge * edgeStep];
    targets[edge] = ends[edge * edgeStep + targetStart];
  }
  return { nodeCount, sources, targets, directed, edgeAttributes: new Map() };
}

/** Marks each entry (i, j) that has an entry (j, i) of the same weight. A loop is its own mirror. */
function mirroredEntries(matrix: StoredCsr): Uint8Array {
  const { length } = matrix.indices;
  const [flippedOrigins, sortedOrigins] = [new Int32Array(length), new Int32Array(length)];
  const flipped = transposeCsr(matrix, flippedOrigins);
  const sorted = transposeCsr(flipped, sortedOrigins);
  const mirrored = new Uint8Array(length);
  for (let row = 0; row < matrix.rows; row++) {
    let mirror = flipped.offsets[row];
    const end = flipped.offsets[row + 1];
    for (let at = sorted.offsets[row]; at < sorted.offsets[row + 1]; at++) {
      while (mirror < end && flipped.indices[mirror] < sorted.indices[at]) mirror++;
      if (mirror === end || flipped.indices[mirror] !== sorted.indices[at]) continue;
      const entry = flippedOrigins[sortedOrigins[at]];
      if (matrix.exactValues[entry] === matrix.exactValues[flippedOrigins[mirror++]]) mirrored[entry] = 1;
    }
  }
  return mirrored;
}

/** From an adjacency matrix. In an undirected graph, an entry and its mirror are one edge. */
export async function structureFromCsr(archive: NpzArchive, prefix: string, asDirected?: boolean): Promise<Structure> {
  // scipy's save_npz uses the same keys for the transposed layout.
  const [format = "csr"] = (await archive.optional("format"))?.texts() ?? [];
  if (format !== "csr") {
    throw new InputError(`${archive.name} holds a matrix in the form ${quote(format)}. Save it from scipy's tocsr().`);
  }
  const matrix = await archive.csr(prefix);
  const { rows, columns, offsets, indices, exactValues } = matrix;
  if (rows !== columns) {
    throw new InputError(`${archive.name}: the adjacency matrix is ${rows} by ${columns}. Save a square one.`);
  }
  checkGraphSize(rows, indices.length);
  const mirrored = mirroredEntries(matrix);
  const directed = asDirected ?? mirrored.includes(0);
  const sources = new Int32Array(indices.length);
  const targets = new Int32Array(indices.length);
  const weights = new Float64Array(indices.length);
  let count = 0;
  let weighted = false;
  for (let row = 0; row < rows; row++) {
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      if (!directed && mirrored[entry] && indices[entry] < row) continue;
      sources[count] = row;
      targets[count] = indices[entry];
      weights[count++] = exactValues[entry];
      weighted ||= exactValues[entry] !== 1;
    }
  }
  const edgeAttributes = new Map<string, Column>();
  if (weighted) edgeAttributes.set("weight", { type: "number", values: weights.slice(0, count) });
  return {
    nodeCount: rows,
    sources: sources.slice(0, count),
    targets: targets.slice(0, count),
    directed,
    edgeAttributes,
  };
}
