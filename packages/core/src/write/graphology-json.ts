import { isDirectedEdge, keyOf } from "../graph/array-graph.ts";
import { valueAt } from "../graph/columns.ts";
import type { ArrayGraph } from "../graph/types.ts";
import { jsonText } from "./json-text.ts";
import { describeOwn, ownAttributes, type Rows, rowsOf, withinLimit } from "./rows.ts";

function attributesText({ columns, describe }: Rows, row: number): string {
  const members: string[] = [];
  for (const [name, column] of columns) {
    const value = valueAt(column, row);
    const where = (): string => describe(name, row);
    if (value !== undefined) members.push(`${JSON.stringify(name)}:${withinLimit(jsonText(value, where), where)}`);
  }
  return members.length > 0 ? `,"attributes":{${members}}` : "";
}

/** Whether two edges of one kind join the same nodes, which graphology must be told before it imports them. */
function hasParallelEdges(graph: ArrayGraph): boolean {
  const pairs = Float64Array.from(graph.sources, (source, edge) => {
    const target = graph.targets[edge];
    if (isDirectedEdge(graph, edge)) return source * graph.nodeCount + target;
    return -1 - Math.min(source, target) * graph.nodeCount - Math.max(source, target);
  }).sort();
  return pairs.some((pair, at) => pair === pairs[at + 1]);
}

/** What graphology's `Graph.from` takes. */
export function* graphologyJsonLines(graph: ArrayGraph): Generator<string> {
  const [nodes, edges] = [rowsOf(graph, "node"), rowsOf(graph, "edge")];
  const type = typeof graph.directed !== "boolean" ? "mixed" : graph.directed ? "directed" : "undirected";
  const keyText = (node: number): string => JSON.stringify(keyOf(graph, node));
  yield `{"options":${JSON.stringify({ type, multi: hasParallelEdges(graph), allowSelfLoops: true })},`;
  yield `"attributes":${withinLimit(jsonText(Object.fromEntries(ownAttributes(graph)), describeOwn), describeOwn)},`;
  yield '"nodes":[';
  for (let node = 0; node < nodes.count; node++) {
    yield `{"key":${keyText(node)}${attributesText(nodes, node)}}${node + 1 < nodes.count ? "," : ""}`;
  }
  yield '],"edges":[';
  for (let edge = 0; edge < edges.count; edge++) {
    const key = graph.edgeKeys ? `"key":${JSON.stringify(graph.edgeKeys[edge])},` : "";
    const ends = `"source":${keyText(graph.sources[edge])},"target":${keyText(graph.targets[edge])}`;
    const undirected = type === "mixed" && !isDirectedEdge(graph, edge) ? ',"undirected":true' : "";
    yield `{${key}${ends}${undirected}${attributesText(edges, edge)}}${edge + 1 < edges.count ? "," : ""}`;
  }
  yield "]}";
}
