// What a graph, or a collection of graphs, holds.
import { InputError, quote, quoteList } from "../errors.ts";
import { columnFromValues } from "../graph/columns.ts";
import type { ArrayGraph, Column, Level, Task } from "../graph/types.ts";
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

/** Counts are those of the file, and for a collection the sums over its graphs. */
export interface Inspection extends Structure {
  readonly graphs?: number;
  readonly nodes: number;
  readonly edges: number;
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

/** Each attribute's columns, from the graphs that have it. */
type Pieces = Map<string, Column[]>;

function piecesOf(tables: readonly (ReadonlyMap<string, Column> | undefined)[]): Pieces {
  const pieces: Pieces = new Map();
  for (const table of tables) {
    for (const [name, column] of table ?? []) {
      if (pieces.has(name)) pieces.get(name)?.push(column);
      else pieces.set(name, [column]);
    }
  }
  return pieces;
}

function graphColumns(graphs: readonly ArrayGraph[]): Pieces {
  const names = new Set(graphs.flatMap(({ attributes }) => [...(attributes?.keys() ?? [])]));
  const columnOf = (name: string): Column =>
    columnFromValues(
      graphs.map(({ attributes }) => attributes?.get(name)),
      (at) => `graph ${quote(graphs[at].attributes?.get("id") ?? at)}`,
    );
  return new Map([...names].map((name) => [name, [columnOf(name)]]));
}

function summaries(pieces: Pieces, count: number): AttributeSummaries {
  return Object.fromEntries([...pieces].map(([name, columns]) => [name, summariseAttribute(columns, count)]));
}

function summariseTarget(
  graphs: readonly ArrayGraph[],
  levels: ReadonlyMap<Level, Pieces>,
  options: InspectOptions,
): TargetSummary | undefined {
  const name = options.target ?? graphs[0]?.roles?.target;
  if (name === undefined) return undefined;
  const roles = name === graphs[0]?.roles?.target ? graphs[0].roles : undefined;
  const known = options.level ?? roles?.level;
  const searched = [...levels].filter(([level]) => level === (known ?? level));
  const [level, pieces] = searched.find(([, attributes]) => attributes.has(name)) ?? [];
  const columns = pieces?.get(name);
  if (!level || !columns) {
    const names = searched.flatMap(([, attributes]) => [...attributes.keys()]);
    throw new InputError(
      `There is no ${known ? `${known} ` : ""}attribute ${quote(name)}, which was named as the target. Choose from: ${quoteList(names, 20)}.`,
    );
  }
  const balance = balanceOf(name, columns, options.task ?? roles?.task, roles?.labels);
  const joinsClasses = level === "node" && graphs.length === 1 && balance.task === "classification";
  return { name, level, ...balance, ...(joinsClasses && { homophily: homophilyOf(graphs[0], columns[0], balance) }) };
}

export function inspectGraphs(input: ArrayGraph | readonly ArrayGraph[], options: InspectOptions = {}): Inspection {
  const isCollection = Array.isArray(input);
  const graphs: readonly ArrayGraph[] = isCollection ? input : [input];
  const nodes = graphs.reduce((sum, { nodeCount }) => sum + nodeCount, 0);
  const edges = graphs.reduce((sum, { sources }) => sum + sources.length, 0);
  const ofNodes = piecesOf(graphs.map(({ nodeAttributes }) => nodeAttributes));
  const ofEdges = piecesOf(graphs.map(({ edgeAttributes }) => edgeAttributes));
  const ofGraphs = isCollection ? graphColumns(graphs) : undefined;
  const levels = new Map<Level, Pieces>(ofGraphs && [["graph", ofGraphs]]).set("node", ofNodes).set("edge", ofEdges);
  const target = summariseTarget(graphs, levels, options);
  const structure = structureOf(graphs);
  return {
    ...(ofGraphs && { graphs: graphs.length }),
    nodes,
    edges,
    directed: structure.directedEdges > 0 || graphs.some(({ directed }) => directed === true),
    ...structure,
    attributes: summaries(ofNodes, nodes),
    edgeAttributes: summaries(ofEdges, edges),
    ...(ofGraphs && { graphAttributes: summaries(ofGraphs, graphs.length) }),
    ...(target && { target }),
  };
}
