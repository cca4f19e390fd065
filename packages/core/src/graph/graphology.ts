import Graph from "graphology";
import type { AbstractGraph, Attributes } from "graphology-types";
import { InputError, quote } from "../errors.ts";
import { checkArrayGraph, checkGraphSize, describeEdge, describeNode, isDirectedEdge, keyOf } from "./array-graph.ts";
import { columnsOf, valueAt } from "./columns.ts";
import { HYPEREDGES_ATTRIBUTE, hyperedgeLists, withListedHyperedges } from "./hyperedges.ts";
import type { AnyGraph, ArrayGraph, Column, GraphRoles } from "./types.ts";

/** The graph attribute that holds `GraphRoles`. */
export const ROLES_ATTRIBUTE = "graphsure";

/** By its methods, not its class, so that a graph from another copy of graphology is recognised. */
export function isGraphology(graph: AnyGraph): graph is AbstractGraph {
  return typeof (graph as AbstractGraph)?.forEachEdge === "function";
}

/** The array form of a graph. One that is in that form already is checked and returned as it is. */
export function toArrayGraph(graph: AnyGraph): ArrayGraph {
  if (isGraphology(graph)) return withListedHyperedges(fromGraphology(graph));
  if (typeof graph !== "object" || graph === null || !("nodeCount" in graph)) {
    const remedy = (graph as unknown) instanceof Promise ? "Await it first." : "To read a file, use readGraph.";
    throw new InputError(`Expected a graphology graph or an ArrayGraph, but got ${quote(graph)}. ${remedy}`);
  }
  checkArrayGraph(graph);
  return graph;
}

function fromGraphology(graph: AbstractGraph): ArrayGraph {
  checkGraphSize(graph.order, graph.size);
  const keys = graph.nodes();
  const indexOf = new Map(keys.map((key, node) => [key, node]));
  const sources = new Int32Array(graph.size);
  const targets = new Int32Array(graph.size);
  const directed = new Uint8Array(graph.size);
  const edgeRecords: Attributes[] = [];
  const edgeKeys: string[] = [];
  graph.forEachEdge((key, attributes, source, target, _sourceAttributes, _targetAttributes, undirected) => {
    const edge = edgeRecords.push(attributes) - 1;
    edgeKeys.push(key);
    sources[edge] = indexOf.get(source) as number;
    targets[edge] = indexOf.get(target) as number;
    directed[edge] = undirected ? 0 : 1;
  });
  const mixed = graph.directedSize > 0 && graph.undirectedSize > 0;
  const nodeRecords = graph.mapNodes((_key, attributes) => attributes);
  const roles: GraphRoles | undefined = graph.getAttribute(ROLES_ATTRIBUTE);
  const own = Object.entries(graph.getAttributes()).filter(([name]) => name !== ROLES_ATTRIBUTE);
  return {
    nodeCount: keys.length,
    keys,
    sources,
    targets,
    directed: mixed ? directed : graph.type === "directed" || graph.directedSize > 0,
    nodeAttributes: columnsOf(nodeRecords, (node) => describeNode({ keys }, node)),
    edgeAttributes: columnsOf(edgeRecords, (edge) => describeEdge({ keys, sources, targets }, edge)),
    // Keys that graphology made up differ from run to run.
    ...(edgeKeys.some((key) => !key.startsWith("geid_")) && { edgeKeys }),
    ...(own.length > 0 && { attributes: new Map(own) }),
    ...(roles && { roles }),
  };
}

/** The graphology form of a graph. One that is in that form already is returned as it is. */
export function toGraphology(input: AnyGraph): AbstractGraph {
  if (isGraphology(input)) return input;
  const arrays = toArrayGraph(input);
  const type = typeof arrays.directed !== "boolean" ? "mixed" : arrays.directed ? "directed" : "undirected";
  return (
    buildGraphology(arrays, new Graph({ type })) ?? (buildGraphology(arrays, new Graph({ type, multi: true })) as Graph)
  );
}

/** Fills `graph`; gives up at the first parallel edge if it cannot hold one. */
function buildGraphology(arrays: ArrayGraph, graph: Graph): Graph | undefined {
  const keys = Array.from({ length: arrays.nodeCount }, (_, node) => keyOf(arrays, node));
  for (const [node, key] of keys.entries()) graph.addNode(key, recordAt(arrays.nodeAttributes, node));
  for (let edge = 0; edge < arrays.sources.length; edge++) {
    const [source, target] = [keys[arrays.sources[edge]], keys[arrays.targets[edge]]];
    const directed = isDirectedEdge(arrays, edge);
    if (!graph.multi && (directed ? graph.hasDirectedEdge(source, target) : graph.hasUndirectedEdge(source, target))) {
      return undefined;
    }
    const attributes = recordAt(arrays.edgeAttributes ?? [], edge);
    const key = arrays.edgeKeys?.[edge];
    if (key !== undefined)
      graph[directed ? "addDirectedEdgeWithKey" : "addUndirectedEdgeWithKey"](key, source, target, attributes);
    else if (directed) graph.addDirectedEdge(source, target, attributes);
    else graph.addUndirectedEdge(source, target, attributes);
  }
  if (arrays.attributes) graph.replaceAttributes(Object.fromEntries(arrays.attributes));
  if (arrays.hyperedges) graph.setAttribute(HYPEREDGES_ATTRIBUTE, hyperedgeLists(arrays, arrays.hyperedges));
  if (arrays.roles) graph.setAttribute(ROLES_ATTRIBUTE, arrays.roles);
  return graph;
}

/** Object.fromEntries keeps a name such as `__proto__` as plain data. */
function recordAt(columns: Iterable<[string, Column]>, row: number): Attributes {
  const entries: [string, unknown][] = [];
  for (const [name, column] of columns) {
    const value = valueAt(column, row);
    if (value !== undefined) entries.push([name, value]);
  }
  return Object.fromEntries(entries);
}
