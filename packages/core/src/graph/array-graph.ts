import { InputError, quote } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { columnLength } from "./columns.ts";
import { csrFault, isCsr } from "./csr.ts";
import type { ArrayGraph, Column, Csr } from "./types.ts";

export function keyOf(graph: Pick<ArrayGraph, "keys">, node: number): string {
  return graph.keys ? graph.keys[node] : String(node);
}

export function describeNode(graph: Pick<ArrayGraph, "keys">, node: number): string {
  return `node ${quote(keyOf(graph, node))}`;
}

export function describeEdge(graph: Pick<ArrayGraph, "keys" | "sources" | "targets">, edge: number): string {
  return `edge ${quote(`${keyOf(graph, graph.sources[edge])}-${keyOf(graph, graph.targets[edge])}`)}`;
}

export function isDirectedEdge({ directed }: ArrayGraph, edge: number): boolean {
  return typeof directed === "boolean" ? directed : directed[edge] === 1;
}

export function checkGraphSize(nodes: number, edges: number): void {
  if (nodes <= LIMITS.nodes && edges <= LIMITS.edges) return;
  throw new InputError(
    `The graph has ${nodes} nodes and ${edges} edges; the limits are ${LIMITS.nodes} and ${LIMITS.edges}. Use a part of it.`,
  );
}

function refuse(cause: string): never {
  throw new InputError(`The graph's arrays do not fit together: ${cause}. See the type ArrayGraph.`);
}

/** Throws unless the arrays describe a graph. */
export function checkArrayGraph(graph: ArrayGraph): void {
  const { nodeCount, keys, sources, targets, directed } = graph;
  if (!Number.isInteger(nodeCount) || nodeCount < 0) refuse(`nodeCount is ${quote(nodeCount)}`);
  if (!(sources instanceof Int32Array && targets instanceof Int32Array))
    refuse("sources and targets must be Int32Arrays");
  checkGraphSize(nodeCount, sources.length);
  if (sources.length !== targets.length) refuse(`there are ${sources.length} sources and ${targets.length} targets`);
  if (typeof directed !== "boolean" && directed?.length !== sources.length) {
    refuse("directed must be true, false or one flag for each edge");
  }
  for (const ends of [sources, targets]) {
    for (let edge = 0; edge < ends.length; edge++) {
      if (ends[edge] < 0 || ends[edge] >= nodeCount) refuse(`edge ${edge} names node ${ends[edge]} of ${nodeCount}`);
    }
  }
  if (keys) checkKeys(keys, nodeCount, "node");
  if (graph.edgeKeys) checkKeys(graph.edgeKeys, sources.length, "edge");
  if (graph.attributes && !(graph.attributes instanceof Map)) refuse("attributes must be a Map from names to values");
  if (graph.hyperedges) checkHyperedges(graph.hyperedges, nodeCount);
  checkColumns(graph.nodeAttributes, nodeCount, "node");
  checkColumns(graph.edgeAttributes ?? new Map(), sources.length, "edge");
}

function checkHyperedges(hyperedges: Csr, nodeCount: number): void {
  const { columns, offsets, indices, values } = hyperedges;
  if (!(offsets instanceof Int32Array && indices instanceof Int32Array && values instanceof Float32Array))
    refuse("hyperedges must be a Csr matrix of typed arrays");
  const fault = columns === nodeCount ? csrFault(hyperedges) : `it has ${columns} columns for ${nodeCount} nodes`;
  if (fault) refuse(`in hyperedges, ${fault}`);
  if (values.some((value) => value !== 1)) refuse("in hyperedges, every value must be 1");
}

function checkKeys(keys: readonly string[], count: number, owner: string): void {
  if (keys.length !== count) refuse(`there are ${keys.length} keys for ${count} ${owner}s`);
  const seen = new Set<string>();
  for (const key of keys) {
    if (typeof key !== "string") refuse(`the key ${quote(key)} is not text`);
    if (seen.has(key)) refuse(`the key ${quote(key)} is repeated`);
    seen.add(key);
  }
}

function checkColumns(columns: ReadonlyMap<string, Column>, count: number, owner: string): void {
  if (!(columns instanceof Map)) refuse(`${owner}Attributes must be a Map from names to columns`);
  for (const [name, column] of columns) {
    const fault = columnFault(column, count);
    if (fault) refuse(`in the ${owner} attribute ${quote(name)}, ${fault}`);
  }
}

function columnFault(column: Column, count: number): string | undefined {
  if (!["number", "boolean", "category", "vector", "other"].includes(column?.type))
    return `the type is ${quote(column?.type)}`;
  if (columnLength(column) !== count) return `there are ${columnLength(column)} values where ${count} are needed`;
  if (column.type === "category") {
    const outside = column.codes.find((code) => code < -1 || code >= column.categories.length);
    if (outside !== undefined) return `the code ${outside} has no category`;
  }
  if (column.type !== "vector") return undefined;
  const { matrix } = column;
  if (isCsr(matrix)) return csrFault(matrix);
  const needed = matrix.rows * matrix.columns;
  return matrix.values.length === needed
    ? undefined
    : `there are ${matrix.values.length} entries where ${needed} are needed`;
}
