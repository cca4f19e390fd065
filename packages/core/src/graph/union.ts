// Many graphs as one, with no edge between them.
import { checkGraphSize, describeEdge, describeNode, isDirectedEdge } from "./array-graph.ts";
import { columnFromValues, type Describe, valueAt } from "./columns.ts";
import type { ArrayGraph, CategoryColumn, Column } from "./types.ts";

export interface Union {
  readonly graph: ArrayGraph;
  /** Each graph's first node, then the number of nodes. */
  readonly starts: Int32Array;
  readonly describeNode: Describe;
  readonly describeEdge: Describe;
}

function runningTotals(counts: readonly number[]): Int32Array {
  const totals = new Int32Array(counts.length + 1);
  for (const [at, count] of counts.entries()) totals[at + 1] = totals[at] + count;
  return totals;
}

function joinCategories(pieces: readonly (CategoryColumn | undefined)[], starts: Int32Array): Column {
  const codes = new Int32Array(starts[pieces.length]).fill(-1);
  const codeOf = new Map<string, number>();
  for (const [at, piece] of pieces.entries()) {
    for (let row = 0; piece && row < piece.codes.length; row++) {
      if (piece.codes[row] < 0) continue;
      const category = piece.categories[piece.codes[row]];
      if (!codeOf.has(category)) codeOf.set(category, codeOf.size);
      codes[starts[at] + row] = codeOf.get(category) as number;
    }
  }
  return { type: "category", codes, categories: [...codeOf.keys()] };
}

/** An absent piece is missing values. */
function joinColumn(pieces: readonly (Column | undefined)[], starts: Int32Array, describe: Describe): Column {
  const count = starts[pieces.length];
  const all = (type: Column["type"]): boolean => pieces.every((piece) => !piece || piece.type === type);
  const filled = <Values extends Float64Array | Int8Array>(values: Values): Values => {
    for (const [at, piece] of pieces.entries())
      if (piece?.type === "number" || piece?.type === "boolean") values.set(piece.values, starts[at]);
    return values;
  };
  if (all("number")) return { type: "number", values: filled(new Float64Array(count).fill(Number.NaN)) };
  if (all("boolean")) return { type: "boolean", values: filled(new Int8Array(count).fill(-1)) };
  if (all("category")) return joinCategories(pieces as CategoryColumn[], starts);
  const values: unknown[] = [];
  for (const [at, piece] of pieces.entries())
    for (let row = 0; row < starts[at + 1] - starts[at]; row++) values.push(piece && valueAt(piece, row));
  return columnFromValues(values, describe);
}

function joinColumns(
  tables: readonly (ReadonlyMap<string, Column> | undefined)[],
  starts: Int32Array,
  describe: Describe,
): Map<string, Column> {
  const names = new Set(tables.flatMap((table) => [...(table?.keys() ?? [])]));
  const piecesOf = (name: string): (Column | undefined)[] => tables.map((table) => table?.get(name));
  return new Map([...names].map((name) => [name, joinColumn(piecesOf(name), starts, describe)]));
}

export function disjointUnion(graphs: readonly ArrayGraph[], describeGraph: Describe): Union {
  const counts = [graphs.map((graph) => graph.nodeCount), graphs.map((graph) => graph.sources.length)];
  const [nodeCount, edgeCount] = counts.map((list) => list.reduce((sum, count) => sum + count, 0));
  checkGraphSize(nodeCount, edgeCount);
  const [starts, edgeStarts] = counts.map(runningTotals);
  const [sources, targets, directed] = [
    new Int32Array(edgeCount),
    new Int32Array(edgeCount),
    new Uint8Array(edgeCount),
  ];
  for (const [at, graph] of graphs.entries()) {
    for (let edge = 0; edge < graph.sources.length; edge++) {
      sources[edgeStarts[at] + edge] = starts[at] + graph.sources[edge];
      targets[edgeStarts[at] + edge] = starts[at] + graph.targets[edge];
      directed[edgeStarts[at] + edge] = Number(isDirectedEdge(graph, edge));
    }
  }
  const within =
    (firsts: Int32Array, describe: (graph: ArrayGraph, row: number) => string): Describe =>
    (row) => {
      const at = firsts.findIndex((first) => first > row) - 1;
      return `${describe(graphs[at], row - firsts[at])} of ${describeGraph(at)}`;
    };
  const describe = { describeNode: within(starts, describeNode), describeEdge: within(edgeStarts, describeEdge) };
  const [nodeTables, edgeTables] = [graphs.map((one) => one.nodeAttributes), graphs.map((one) => one.edgeAttributes)];
  const graph: ArrayGraph = {
    nodeCount,
    sources,
    targets,
    directed: directed.includes(1) && directed,
    nodeAttributes: joinColumns(nodeTables, starts, describe.describeNode),
    edgeAttributes: joinColumns(edgeTables, edgeStarts, describe.describeEdge),
  };
  return { graph, starts, ...describe };
}
