// The TU format (Morris et al. 2020): files of numbers that describe all graphs as one, with nodes numbered from 1.
import { InputError, quote } from "../../errors.ts";
import { checkGraphSize } from "../../graph/array-graph.ts";
import { bucketOffsets } from "../../graph/csr.ts";
import type { ArrayGraph, CategoryColumn, GraphRoles } from "../../graph/types.ts";
import { LIMITS } from "../../limits.ts";
import { type FlatColumn, separateGraphs } from "../collection.ts";
import type { ReadSettings } from "../options.ts";
import { type NumberRows, positionsIn } from "./numbers.ts";

/** Each file's name ends in "_PART.txt". */
export const TU_PARTS = [
  "A",
  "graph_indicator",
  "graph_labels",
  "graph_attributes",
  "node_labels",
  "node_attributes",
  "edge_labels",
  "edge_attributes",
] as const;

export type TuFiles = Partial<Record<(typeof TU_PARTS)[number], NumberRows>> &
  Record<"A" | "graph_indicator", NumberRows>;

function checkRows(files: readonly (NumberRows | undefined)[], reference: NumberRows): void {
  const odd = files.find((file) => file && file.rows !== reference.rows);
  if (!odd) return;
  throw new InputError(
    `${odd.name} has ${odd.rows} rows, but ${reference.name} has ${reference.rows}. They must match line by line: check that neither is cut off.`,
  );
}

/** The items in the order of their graphs, and where each graph starts. */
function groupByGraph(graphOf: Int32Array, graphs: number): { order: Int32Array; offsets: Int32Array } {
  const offsets = bucketOffsets(graphOf, graphs);
  const next = offsets.slice();
  const order = new Int32Array(graphOf.length);
  for (let item = 0; item < graphOf.length; item++) order[next[graphOf[item]]++] = item;
  return { order, offsets };
}

/** "type" for a file of one column; "type_0", "type_1", … for more. */
function columnNames(name: string, file: NumberRows | undefined): string[] {
  const count = file?.columns ?? 0;
  return Array.from({ length: count }, (_, column) => (count === 1 ? name : `${name}_${column}`));
}

function categoriesOf({ values, columns }: NumberRows, column: number, rows: Int32Array): CategoryColumn {
  const picked = Float64Array.from(rows, (row) => values[row * columns + column]);
  const distinct = [...new Set(picked)].filter((value) => !Number.isNaN(value)).sort((a, b) => a - b);
  const codeOf = new Map(distinct.map((value, code) => [value, code]));
  return {
    type: "category",
    codes: rows.map((_, at) => codeOf.get(picked[at]) ?? -1),
    categories: distinct.map(String),
  };
}

function columnsOf(
  labels: NumberRows | undefined,
  attributes: NumberRows | undefined,
  rows: Int32Array,
): Map<string, FlatColumn> {
  const result = new Map<string, FlatColumn>(
    columnNames("type", labels).map((name, column) => [name, categoriesOf(labels as NumberRows, column, rows)]),
  );
  if (!attributes?.columns) return result;
  const { columns } = attributes;
  const values = new Float32Array(rows.length * columns);
  for (const [at, row] of rows.entries())
    values.set(attributes.values.subarray(row * columns, (row + 1) * columns), at * columns);
  return result.set("features", { type: "vector", matrix: { rows: rows.length, columns, values } });
}

function differ(file: NumberRows | undefined, a: number, b: number): boolean {
  for (let column = 0; file && column < file.columns; column++) {
    if (!Object.is(file.values[a * file.columns + column], file.values[b * file.columns + column])) return true;
  }
  return false;
}

/** The rows left once each is paired with its reverse. A repeated row is a parallel edge. */
function oneRowForEachEdge(
  files: TuFiles,
  ends: Int32Array,
  rows: Int32Array,
  offsets: Int32Array,
  { warn, directed }: ReadSettings,
): Int32Array {
  const nodes = files.graph_indicator.rows;
  const isReverse = new Uint8Array(rows.length);
  let oneWay: number | undefined;
  let unequal: number | undefined;
  for (let graph = 0; graph + 1 < offsets.length; graph++) {
    const waiting = new Map<number, number[]>();
    for (const row of rows.subarray(offsets[graph], offsets[graph + 1])) {
      const [source, target] = [ends[2 * row], ends[2 * row + 1]];
      if (source === target) continue;
      const first = waiting.get(target * nodes + source)?.pop();
      if (first !== undefined) {
        isReverse[row] = 1;
        if (differ(files.edge_labels, first, row) || differ(files.edge_attributes, first, row)) unequal ??= row;
      } else if (!waiting.get(source * nodes + target)?.push(row)) waiting.set(source * nodes + target, [row]);
    }
    for (const [row] of waiting.values()) oneWay ??= row;
  }
  const remedy = "To keep every row as an edge with a direction, set directed (--directed).";
  if (oneWay !== undefined && directed === undefined && isReverse.includes(1)) {
    warn(
      `${files.A.placeOf(oneWay, 0)}: the edge has no reverse, unlike others. All are read as undirected. ${remedy}`,
    );
  }
  if (unequal !== undefined) {
    warn(
      `${files.A.placeOf(unequal, 0)}: the edge's values differ from those of its reverse, which are kept. ${remedy}`,
    );
  }
  return rows.filter((row) => !isReverse[row]);
}

function graphValues({ graph_labels, graph_attributes }: TuFiles): Map<string, (graph: number) => unknown> {
  const values = new Map<string, (graph: number) => unknown>([["id", (graph) => String(graph + 1)]]);
  for (const [base, file, convert] of [
    ["label", graph_labels, String],
    ["value", graph_attributes, Number],
  ] as const) {
    for (const [column, name] of columnNames(base, file).entries()) {
      values.set(name, (graph) => {
        const value = file?.values[graph * file.columns + column];
        return Number.isNaN(value) ? undefined : convert(value);
      });
    }
  }
  return values;
}

function rolesOf({ graph_labels, graph_attributes }: TuFiles): GraphRoles {
  if (graph_labels?.columns === 1) return { target: "label", task: "classification", metric: "accuracy" };
  return graph_attributes?.columns === 1 ? { target: "value", task: "regression" } : {};
}

export function tuGraphs(files: TuFiles, settings: ReadSettings): ArrayGraph[] {
  const { A: pairs, graph_indicator: indicator } = files;
  const blank = [indicator, files.graph_labels, files.graph_attributes].find((file) => file?.rows === 0);
  if (blank) throw new InputError(`${blank.name} has no rows. Copy it again.`);
  checkGraphSize(indicator.rows, pairs.rows);
  checkRows([files.node_labels, files.node_attributes], indicator);
  checkRows([files.edge_labels, files.edge_attributes], pairs);
  const listed = files.graph_labels ?? files.graph_attributes;
  if (listed) checkRows([files.graph_attributes], listed);
  const graphOf = positionsIn(indicator, 1, listed?.rows ?? indicator.rows, "graph");
  const last = graphOf.reduce((most, graph) => Math.max(most, graph));
  const graphs = listed?.rows ?? last + 1;
  if (last + 1 < graphs) {
    throw new InputError(
      `${listed?.name} has ${graphs} rows, but the last graph in ${indicator.name} is ${last + 1}. Check that no file is cut off.`,
    );
  }
  if (graphs > LIMITS.graphs)
    throw new InputError(`${indicator.name} has more than the limit of ${LIMITS.graphs} graphs. Use a part of it.`);
  const nodes = groupByGraph(graphOf, graphs);
  const empty = nodes.offsets.findIndex((start, graph) => start === nodes.offsets[graph + 1]);
  if (empty >= 0) settings.warn(`${indicator.name}: graph ${quote(empty + 1)} has no nodes.`);
  const localOf = new Int32Array(indicator.rows);
  for (const [at, node] of nodes.order.entries()) localOf[node] = at - nodes.offsets[graphOf[node]];

  const ends = positionsIn(pairs, 2, indicator.rows, "node");
  const graphOfRow = new Int32Array(pairs.rows).map((_, row) => {
    const [from, to] = [graphOf[ends[2 * row]], graphOf[ends[2 * row + 1]]];
    if (from === to) return from;
    throw new InputError(
      `${pairs.placeOf(row, 1)}: the edge joins graph ${from + 1} to graph ${to + 1}. Correct it, or ${indicator.name}.`,
    );
  });
  const { order, offsets } = groupByGraph(graphOfRow, graphs);
  // Rows are in the order of their graphs, so a cut leaves the last graph without edges.
  if (offsets[graphs - 1] === pairs.rows && indicator.rows - nodes.offsets[graphs - 1] > 1)
    settings.warn(`${pairs.name} has no edge in the last graph, ${graphs}. Check that it is not cut off.`);
  const directed = settings.directed ?? false;
  const pairing = directed
    ? "each row is a directed edge, as was asked"
    : "a row and its reverse are one undirected edge; --directed changes that";
  settings.note?.(`${pairs.name} is read in the TU format: ${pairing}.`);
  const rows = directed ? order : oneRowForEachEdge(files, ends, order, offsets, settings);
  const joined = {
    nodeOffsets: nodes.offsets,
    edgeOffsets: bucketOffsets(
      rows.map((row) => graphOfRow[row]),
      graphs,
    ),
    sources: rows.map((row) => localOf[ends[2 * row]]),
    targets: rows.map((row) => localOf[ends[2 * row + 1]]),
    directed,
    nodeAttributes: columnsOf(files.node_labels, files.node_attributes, nodes.order),
    edgeAttributes: columnsOf(files.edge_labels, files.edge_attributes, rows),
  };
  return separateGraphs(joined, graphValues(files), rolesOf(files));
}
