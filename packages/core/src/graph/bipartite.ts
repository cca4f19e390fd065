// A hypergraph as a bipartite graph, in which each hyperedge is a node with an edge to each member. Files hold it so.
import type { AbstractGraph, Attributes } from "graphology-types";
import { InputError, quote, quoteList, type Warn } from "../errors.ts";
import { describeEdge, describeNode, isDirectedEdge, keyOf } from "./array-graph.ts";
import { columnFromValues, type Describe, valueAt } from "./columns.ts";
import { toArrayGraph, toGraphology } from "./graphology.ts";
import { IncidenceBuilder, membersOf } from "./hyperedges.ts";
import type { AnyGraph, ArrayGraph, Column } from "./types.ts";

/** In a file, the boolean node attribute that is true for the hyperedges. */
const HYPEREDGE_MARK = "is_hyperedge";

type Columns = ReadonlyMap<string, Column>;

const upTo = (count: number): number[] => Array.from({ length: count }, (_, at) => at);

/** The columns that have a value in these rows, typed by those values. */
function columnsAt(columns: Columns | undefined, rows: readonly number[], describe: Describe): Map<string, Column> {
  const kept = new Map<string, Column>();
  for (const [name, column] of columns ?? []) {
    const values = rows.map((row) => valueAt(column, row));
    if (values.some((value) => value !== undefined))
      kept.set(
        name,
        columnFromValues(values, (at) => describe(rows[at])),
      );
  }
  return kept;
}

/** The columns with missing values from row `count` up to `total`. */
function padded(columns: Columns | undefined, count: number, total: number): Map<string, Column> {
  return new Map(
    Array.from(columns ?? [], ([name, column]) => {
      const values = Array.from({ length: total }, (_, row) => (row < count ? valueAt(column, row) : undefined));
      return [name, column.type === "other" ? { ...column, values } : columnFromValues(values, String)];
    }),
  );
}

/** The flagged nodes become hyperedges. Edges between two other nodes stay edges. */
function folded(graph: ArrayGraph, isHyperedge: readonly boolean[]): ArrayGraph {
  const { sources, targets, directed, edgeKeys, hyperedges } = graph;
  if (hyperedges)
    throw new InputError("The graph is a hypergraph already, so no node of it can stand for a hyperedge.");
  const [nodes, lists, edges] = [[] as number[], [] as number[][], [] as number[]];
  const places = isHyperedge.map((flag, node) => (flag ? lists.push([]) : nodes.push(node)) - 1);
  for (const [edge, source] of sources.entries()) {
    const [holder, member] = isHyperedge[source] ? [source, targets[edge]] : [targets[edge], source];
    if (isHyperedge[member]) {
      throw new InputError(
        `The ${describeEdge(graph, edge)} joins two hyperedges. Delete it, or check which nodes are marked as hyperedges.`,
      );
    }
    if (isHyperedge[holder]) lists[places[holder]].push(places[member]);
    else edges.push(edge);
  }
  const builder = new IncidenceBuilder();
  for (const list of lists) builder.addHyperedge(list);
  return {
    ...graph,
    nodeCount: nodes.length,
    keys: nodes.map((node) => keyOf(graph, node)),
    sources: Int32Array.from(edges, (edge) => places[sources[edge]]),
    targets: Int32Array.from(edges, (edge) => places[targets[edge]]),
    directed: typeof directed === "boolean" ? directed : Uint8Array.from(edges, (edge) => directed[edge]),
    nodeAttributes: columnsAt(graph.nodeAttributes, nodes, (node) => describeNode(graph, node)),
    edgeAttributes: columnsAt(graph.edgeAttributes, edges, (edge) => describeEdge(graph, edge)),
    edgeKeys: edgeKeys && edges.map((edge) => edgeKeys[edge]),
    hyperedges: builder.finish(nodes.length),
  };
}

/**
 * A new graph in which the nodes that `isHyperedge` picks have become hyperedges of their neighbours. It is a function,
 * or the name of an attribute that is true or 1 for them.
 */
export function fromBipartite(
  graph: AnyGraph,
  isHyperedge: string | ((key: string, attributes: Attributes) => boolean),
): AbstractGraph {
  if (typeof isHyperedge !== "string" && typeof isHyperedge !== "function") {
    throw new InputError(
      `fromBipartite needs an attribute's name or a function that picks the hyperedges, but got ${quote(isHyperedge)}.`,
    );
  }
  const arrays = toArrayGraph(graph);
  const flags = toGraphology(graph).mapNodes((key, attributes) =>
    typeof isHyperedge === "string" ? Number(attributes[isHyperedge]) === 1 : Boolean(isHyperedge(key, attributes)),
  );
  if (!flags.includes(true) || !flags.includes(false)) {
    throw new InputError(
      `fromBipartite found that ${flags.includes(true) ? "every" : "no"} node is a hyperedge. Name an attribute that is true or 1 for just those, or give a function.`,
    );
  }
  return toGraphology(folded(arrays, flags));
}

/** The hypergraph that a file's marked nodes stand for, if it has the mark. */
export function withMarkedHyperedges(graph: ArrayGraph, warn: Warn): ArrayGraph {
  const marks = graph.nodeAttributes.get(HYPEREDGE_MARK);
  if (marks?.type !== "boolean") return graph;
  const nodeAttributes = new Map(graph.nodeAttributes);
  nodeAttributes.delete(HYPEREDGE_MARK);
  const isHyperedge = Array.from(marks.values, (mark) => mark === 1);
  const hypergraph = folded({ ...graph, nodeAttributes }, isHyperedge);
  const lost = [
    ...[...nodeAttributes.keys()].filter((name) => !hypergraph.nodeAttributes.has(name)),
    ...[...(graph.edgeAttributes?.keys() ?? [])].filter((name) => !hypergraph.edgeAttributes?.has(name)),
  ];
  if (lost.length > 0) warn(`Hyperedges and memberships keep no attributes, which leaves out ${quoteList(lost)}.`);
  return hypergraph;
}

/** The keys and `count` more, which are unlike them. */
function withMoreKeys(keys: readonly string[], count: number, word: string): string[] {
  let prefix = `${word}-`;
  while (keys.some((key) => key.startsWith(prefix))) prefix = `_${prefix}`;
  return keys.concat(upTo(count).map((at) => prefix + at));
}

/** A hypergraph with its hyperedges as marked nodes, after its own. Any other graph is returned as it is. */
export function toBipartite({ hyperedges, ...graph }: ArrayGraph): ArrayGraph {
  if (!hyperedges) return graph;
  const [nodes, edges] = [graph.nodeCount, graph.sources.length];
  const [nodeCount, edgeCount] = [nodes + hyperedges.rows, edges + hyperedges.indices.length];
  const [sources, targets] = [new Int32Array(edgeCount), new Int32Array(edgeCount)];
  sources.set(graph.sources);
  targets.set(graph.targets);
  targets.set(hyperedges.indices, edges);
  for (let at = 0, edge = edges; at < hyperedges.rows; at++)
    for (const _member of membersOf(hyperedges, at)) sources[edge++] = nodes + at;
  const marks: Column = { type: "boolean", values: new Int8Array(nodeCount).fill(1, nodes) };
  const keys = upTo(nodes).map((node) => keyOf(graph, node));
  return {
    ...graph,
    ...{ nodeCount, sources, targets },
    keys: withMoreKeys(keys, hyperedges.rows, "hyperedge"),
    directed:
      typeof graph.directed === "boolean"
        ? graph.directed
        : new Uint8Array(edgeCount).map((_, edge) => Number(isDirectedEdge(graph, edge))),
    nodeAttributes: padded(graph.nodeAttributes, nodes, nodeCount).set(HYPEREDGE_MARK, marks),
    edgeAttributes: padded(graph.edgeAttributes, edges, edgeCount),
    edgeKeys: graph.edgeKeys && withMoreKeys(graph.edgeKeys, edgeCount - edges, "membership"),
  };
}
