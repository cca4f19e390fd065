// What a graph, or a collection of graphs, holds.
import { requireAttribute } from "../features/select.ts";
import { rowSums } from "../graph/csr.ts";
import { toArrayGraph } from "../graph/graphology.ts";
import { type Graphs, type Items, itemsOf, type Rows } from "../graph/items.ts";
import type { AnyGraph, Csr, Level, Task } from "../graph/types.ts";
import { type AttributeSummary, summariseAttribute } from "./attributes.ts";
import { type Structure, structureOf } from "./structure.ts";
import { type Balance, balanceOf, homophilyOf } from "./target.ts";

export type AttributeSummaries = Readonly<Record<string, AttributeSummary>>;

export interface TargetSummary extends Balance {
  readonly name: string;
  readonly level: Level;
  /** For classes of nodes. */
  readonly homophily?: { readonly edge?: number; readonly adjusted?: number };
}

export interface HyperedgeSummary {
  readonly count: number;
  readonly memberships: number;
  /** The fewest and the most members of one. */
  readonly smallest: number;
  readonly largest: number;
}

/** Counts are those of the file, and for a collection the sums over its graphs. */
export interface Inspection extends Structure {
  readonly graphs?: number;
  readonly nodes: number;
  readonly edges: number;
  /** With these, components, isolated nodes and homophily are by shared hyperedges as well as by edges. */
  readonly hyperedges?: HyperedgeSummary;
  /** Whether any edge has a direction. */
  readonly directed: boolean;
  /** The nodes'. */
  readonly attributes: AttributeSummaries;
  readonly edgeAttributes: AttributeSummaries;
  readonly graphAttributes?: AttributeSummaries;
  readonly target?: TargetSummary;
}

export interface InspectOptions {
  readonly target?: string;
  readonly task?: Task;
  readonly level?: Level;
}

function summaries({ attributes }: Rows): AttributeSummaries {
  return Object.fromEntries([...attributes].map(([name, column]) => [name, summariseAttribute(column)]));
}

function summariseTarget(items: Items, options: InspectOptions): TargetSummary | undefined {
  const { level, graph } = items;
  const name = options.target ?? items.roles.target;
  if (name === undefined) return undefined;
  const roles = name === items.roles.target ? items.roles : {};
  const column = requireAttribute(items, name, "which was named as the target");
  const balance = balanceOf(items, name, column, options.task ?? roles.task, roles.labels);
  const joinsClasses = level === "node" && balance.task === "classification";
  return { name, level, ...balance, ...(joinsClasses && { homophily: homophilyOf(graph, column, balance) }) };
}

function summariseHyperedges(hyperedges: Csr): HyperedgeSummary {
  const sizes = rowSums(hyperedges).sort();
  const [count, memberships] = [hyperedges.rows, hyperedges.indices.length];
  return { count, memberships, smallest: sizes[0] ?? 0, largest: sizes.at(-1) ?? 0 };
}

export function inspectGraphs(input: Graphs, options: InspectOptions = {}): Inspection {
  const items = itemsOf(input, options);
  const target = summariseTarget(items, options);
  // The edges of a hypergraph's expansion are not the file's.
  const { hyperedges, ...written } = items.incidence ? toArrayGraph(input as AnyGraph) : items.graph;
  const { graph, nodes, edges } = hyperedges ? itemsOf(written) : items;
  const structure = structureOf(graph);
  const { components, largestComponent, isolated } = hyperedges ? structureOf(items.graph) : structure;
  return {
    ...(items.level === "graph" && { graphs: items.count }),
    nodes: nodes.count,
    edges: edges.count,
    ...(hyperedges && { hyperedges: summariseHyperedges(hyperedges) }),
    directed: graph.directed === true || structure.directedEdges > 0,
    ...structure,
    ...{ components, largestComponent, isolated },
    attributes: summaries(nodes),
    edgeAttributes: summaries(edges),
    ...(items.level === "graph" && { graphAttributes: summaries(items) }),
    ...(target && { target }),
  };
}
