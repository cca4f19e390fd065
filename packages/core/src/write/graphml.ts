import { isDirectedEdge } from "../graph/array-graph.ts";
import type { ArrayGraph } from "../graph/types.ts";
import { GRAPHML_LAYOUT, type Layout } from "../read/records/layout.ts";
import { numberText } from "./json-text.ts";
import { withFlatPredictions } from "./predictions.ts";
import { describeOwn, ownAttributes, type Rows, rowsOf } from "./rows.ts";
import {
  edgeIds,
  escaped,
  type Field,
  fieldsOf,
  fitsXml,
  nodeId,
  noteLines,
  takeLayouts,
  XML_DECLARATION,
} from "./xml.ts";

/** Takes the nodes' layout for the keys under which Gephi looks for it, unless attributes have those names. */
function takeLayoutFields(nodes: Rows): Field[] {
  const names = [...GRAPHML_LAYOUT, "z"];
  const isColour = (name: string): boolean => /^[rgb]$/.test(name);
  const fits = (layout: Layout): boolean =>
    Object.entries(layout).every(
      ([name, value]) => names.includes(name) && (isColour(name) ? Number.isInteger : Number.isFinite)(value),
    );
  const layouts = names.some((name) => nodes.columns.has(name)) ? undefined : takeLayouts(nodes, fits);
  if (!layouts) return [];
  const textAt = (name: string) => (row: number) => layouts[row]?.[name]?.toString();
  return names.map((name) => ({ id: name, name, type: isColour(name) ? "long" : "double", textAt: textAt(name) }));
}

/** Takes those of the graph's own attributes that GraphML has a type for. */
function takeOwnFields(attributes: Map<string, unknown>): Field[] {
  const fields: Field[] = [];
  for (const [name, value] of attributes) {
    const isText = typeof value === "string" && value !== "" && fitsXml(value);
    const isNumber = typeof value === "number" && !Number.isNaN(value);
    if (!fitsXml(name) || !(isText || isNumber || typeof value === "boolean")) continue;
    const type = isText ? "string" : !isNumber ? "boolean" : Number.isSafeInteger(value) ? "long" : "double";
    const text = isNumber ? numberText(value) : escaped(String(value), describeOwn);
    fields.push({ id: `g${fields.length}`, name: escaped(name, describeOwn), type, textAt: () => text });
    attributes.delete(name);
  }
  return fields;
}

function dataText(fields: readonly Field[], row: number): string {
  let data = "";
  for (const { id, textAt } of fields) {
    const text = textAt(row);
    if (text !== undefined) data += `<data key="${id}">${text}</data>`;
  }
  return data;
}

function element(name: string, ids: string, content: string): string {
  return `    <${name} ${ids}${content ? `>${content}</${name}>` : "/>"}`;
}

export function* graphmlLines(input: ArrayGraph): Generator<string> {
  const graph = withFlatPredictions(input);
  const [nodes, edges, own] = [rowsOf(graph, "node"), rowsOf(graph, "edge"), ownAttributes(graph)];
  const layout = takeLayoutFields(nodes);
  const fields = { graph: takeOwnFields(own), node: [...fieldsOf(nodes), ...layout], edge: fieldsOf(edges) };
  const directed = graph.directed !== false;
  yield XML_DECLARATION;
  yield* noteLines(own, nodes, edges);
  yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">';
  for (const [owner, declared] of Object.entries(fields)) {
    for (const { id, name, type } of declared)
      yield `  <key id="${id}" for="${owner}" attr.name="${name}" attr.type="${type}"/>`;
  }
  yield `  <graph edgedefault="${directed ? "directed" : "undirected"}">${dataText(fields.graph, 0)}`;
  for (let node = 0; node < nodes.count; node++)
    yield element("node", `id="${nodeId(graph, node)}"`, dataText(fields.node, node));
  for (let edge = 0; edge < edges.count; edge++) {
    const exception = isDirectedEdge(graph, edge) === directed ? "" : ' directed="false"';
    yield element("edge", edgeIds(graph, edge) + exception, dataText(fields.edge, edge));
  }
  yield "  </graph>\n</graphml>";
}
