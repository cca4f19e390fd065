// What is predicted, one row each: a graph's nodes, its edges, or many graphs. All that follows is the same for the three.
import { InputError, quote } from "../errors.ts";
import { describeEdge, describeNode, isDirectedEdge, keyOf } from "./array-graph.ts";
import { columnsOf, type Describe } from "./columns.ts";
import { expanded } from "./expansion.ts";
import { toArrayGraph } from "./graphology.ts";
import { incidenceOf } from "./hyperedges.ts";
import type { AnyGraph, ArrayGraph, Column, Csr, GraphRoles, Level } from "./types.ts";
import { disjointUnion } from "./union.ts";

export const LEVELS: readonly Level[] = ["node", "edge", "graph"];

/** One graph, or many for a graph-level task. */
export type Graphs = AnyGraph | readonly AnyGraph[];

/** The attributes of all nodes, all edges or all graphs. */
export interface Rows {
  readonly level: Level;
  readonly count: number;
  readonly attributes: ReadonlyMap<string, Column>;
  readonly describe: Describe;
  /** Its target and splits are these rows' own. */
  readonly roles: GraphRoles;
}

export interface Items extends Rows {
  /** Many graphs lie side by side in one, and a hypergraph is expanded to a weighted graph. */
  readonly graph: ArrayGraph;
  /** For a hypergraph: [hyperedges, nodes]. */
  readonly incidence?: Csr;
  /** Each graph's first node, then the number of nodes. */
  readonly starts: Int32Array;
  readonly nodes: Rows;
  readonly edges: Rows;
  key(row: number): string;
}

export function isMany(input: Graphs): input is readonly AnyGraph[] {
  return Array.isArray(input);
}

function rolesAt(level: Level, { roles = {} }: ArrayGraph): GraphRoles {
  return (roles.level ?? "node") === level ? roles : { predictions: roles.predictions };
}

function partsOf(graph: ArrayGraph): Pick<Items, "graph" | "starts" | "nodes" | "edges"> {
  return {
    graph,
    starts: Int32Array.of(0, graph.nodeCount),
    nodes: {
      level: "node",
      count: graph.nodeCount,
      attributes: graph.nodeAttributes,
      describe: (node) => describeNode(graph, node),
      roles: rolesAt("node", graph),
    },
    edges: {
      level: "edge",
      count: graph.sources.length,
      attributes: graph.edgeAttributes ?? new Map(),
      describe: (edge) => describeEdge(graph, edge),
      roles: rolesAt("edge", graph),
    },
  };
}

/** The attribute `id` if every graph has one of its own, and otherwise positions. */
function graphKeys(graphs: readonly ArrayGraph[]): string[] {
  const ids = graphs.map((graph) => graph.attributes?.get("id"));
  const usable = ids.every((id) => typeof id === "string" || typeof id === "number");
  return usable && new Set(ids.map(String)).size === ids.length ? ids.map(String) : ids.map((_, at) => String(at));
}

function refuseHyperedges(graph: string, level: Level): never {
  throw new InputError(
    `${graph} has hyperedges, which serve only a task on nodes, and this one is on ${level}s. Predict an attribute of the nodes, or remove them.`,
  );
}

function graphItems(inputs: readonly AnyGraph[]): Items {
  const graphs = inputs.map((input, at) => {
    try {
      return toArrayGraph(input);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`At position ${at} of the array: ${error.message}`) : error;
    }
  });
  const keys = graphKeys(graphs);
  const describe: Describe = (at) => `graph ${quote(keys[at])}`;
  const empty = graphs.findIndex((graph) => graph.nodeCount === 0);
  if (empty >= 0) throw new InputError(`The ${describe(empty)} has no nodes. Give it one, or leave it out.`);
  const hyper = graphs.findIndex((graph) => graph.hyperedges);
  if (hyper >= 0) refuseHyperedges(`The ${describe(hyper)}`, "graph");
  const { graph, starts, describeNode, describeEdge } = disjointUnion(graphs, describe);
  const { nodes, edges } = partsOf(graph);
  const roles = graphs[0]?.roles ?? {};
  const own = { predictions: roles.predictions };
  return {
    level: "graph",
    count: graphs.length,
    attributes: columnsOf(
      graphs.map(({ attributes = [] }) => Object.fromEntries(attributes)),
      describe,
    ),
    describe,
    roles: (roles.level ?? "graph") === "graph" ? roles : own,
    key: (at) => keys[at],
    graph,
    starts,
    nodes: { ...nodes, describe: describeNode, roles: own },
    edges: { ...edges, describe: describeEdge, roles: own },
  };
}

/** The level of the attribute to predict: the nodes', unless the graph's roles say otherwise or only edges have it. */
function levelOfTarget({ roles, nodeAttributes, edgeAttributes }: ArrayGraph, target: string | undefined): Level {
  if (roles?.level && (target === undefined || target === roles.target)) return roles.level;
  return target !== undefined && !nodeAttributes.has(target) && edgeAttributes?.has(target) ? "edge" : "node";
}

export function itemsOf(input: Graphs, options: { readonly level?: Level; readonly target?: string } = {}): Items {
  if (isMany(input)) {
    if ((options.level ?? "graph") === "graph") return graphItems(input);
    throw new InputError(
      `These are ${input.length} graphs, but a model of ${options.level}s takes one. Give one graph, or train with level (--level) set to graph.`,
    );
  }
  const graph = toArrayGraph(input);
  const level = options.level ?? levelOfTarget(graph, options.target);
  if (level === "graph") return graphItems([graph]);
  if (graph.hyperedges && level === "edge") refuseHyperedges("The graph", level);
  const incidence = graph.hyperedges && incidenceOf(graph);
  const parts = incidence ? { ...partsOf(expanded(graph, incidence)), incidence } : partsOf(graph);
  return level === "node"
    ? { ...parts.nodes, ...parts, key: (node) => keyOf(graph, node) }
    : { ...parts.edges, ...parts, key: (edge) => graph.edgeKeys?.[edge] ?? String(edge) };
}

/** A name for each edge that does not depend on its position: its ends, and which of their parallel edges it is. */
export function edgeIdentities(graph: ArrayGraph): string[] {
  const seen = new Map<string, number>();
  return Array.from(graph.sources, (source, edge) => {
    const ends = [keyOf(graph, source), keyOf(graph, graph.targets[edge])];
    const pair = JSON.stringify(isDirectedEdge(graph, edge) ? ends : ends.sort());
    const earlier = seen.get(pair) ?? 0;
    seen.set(pair, earlier + 1);
    return earlier > 0 ? `${pair}${earlier}` : pair;
  });
}
