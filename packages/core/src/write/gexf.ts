import { isDirectedEdge } from "../graph/array-graph.ts";
import { valueAt } from "../graph/columns.ts";
import type { ArrayGraph } from "../graph/types.ts";
import { VIZ_ELEMENTS } from "../read/gexf/layout.ts";
import type { Layout } from "../read/records/layout.ts";
import { numberText } from "./json-text.ts";
import { withFlatPredictions } from "./predictions.ts";
import { ownAttributes, type Rows, rowsOf } from "./rows.ts";
import { edgeIds, escaped, fieldsOf, fitsXml, nodeId, noteLines, takeLayouts, XML_DECLARATION } from "./xml.ts";

/** Version 1.2 is the one that every reader knows. */
const NAMESPACE = "http://www.gexf.net/1.2draft";

const ELEMENT_OF = new Map(
  [...VIZ_ELEMENTS].flatMap(([name, fields]) => Object.values(fields).map((field) => [field, name])),
);

function fitsViz(layout: Layout): boolean {
  return Object.entries(layout).every(([field, value]) => {
    const element = ELEMENT_OF.get(field);
    if (element === "shape") return typeof value === "string" && fitsXml(value);
    if (element === "color" && ![layout.r, layout.g, layout.b].every(Number.isInteger)) return false;
    return element !== undefined && Number.isFinite(value);
  });
}

function vizText(layout: Layout): string {
  let text = "";
  for (const [name, fields] of VIZ_ELEMENTS) {
    const present = Object.entries(fields).filter(([, field]) => field in layout);
    const values = present.map(([own, field]) => ` ${own}="${escaped(String(layout[field]), String)}"`);
    if (values.length > 0) text += `<viz:${name}${values.join("")}/>`;
  }
  return text;
}

/** The display label of each tag. One that is data too also stays an attribute, since Gephi colours only by those. */
function takeLabels(rows: Rows, isTarget: boolean): (row: number) => string {
  const column = rows.columns.get("label");
  if (!column || column.type === "vector" || column.type === "other") return () => "";
  if (column.type === "category" && !isTarget) rows.columns.delete("label");
  return (row) => {
    const value = valueAt(column, row);
    return value === undefined ? "" : ` label="${escaped(String(value), () => rows.describe("label", row))}"`;
  };
}

/** The weight of each edge's tag. Weights with gaps stay an attribute, since a tag without one means 1. */
function takeWeights({ owner, columns }: Rows): (row: number) => string {
  const column = columns.get("weight");
  if (owner !== "edge" || column?.type !== "number" || column.values.some(Number.isNaN)) return () => "";
  columns.delete("weight");
  return (row) => ` weight="${numberText(column.values[row])}"`;
}

/** The declarations of the nodes' or the edges' attributes, and the element of each. */
function elementsOf(
  rows: Rows,
  target: string | undefined,
): { declarations: string[]; element(row: number, ids: string): string } {
  const { owner } = rows;
  const label = takeLabels(rows, target === "label");
  const weight = takeWeights(rows);
  const layouts = takeLayouts(rows, fitsViz);
  const fields = fieldsOf(rows);
  const declared = fields.map(({ id, name, type }) => `      <attribute id="${id}" title="${name}" type="${type}"/>`);
  return {
    declarations:
      fields.length > 0 ? [`    <attributes class="${owner}" mode="static">`, ...declared, "    </attributes>"] : [],
    element(row: number, ids: string): string {
      let values = "";
      for (const { id, textAt } of fields) {
        const text = textAt(row);
        if (text !== undefined) values += `<attvalue for="${id}" value="${text}"/>`;
      }
      const layout = layouts?.[row];
      const content = (values && `<attvalues>${values}</attvalues>`) + (layout ? vizText(layout) : "");
      return `      <${owner} ${ids}${label(row)}${weight(row)}${content ? `>${content}</${owner}>` : "/>"}`;
    },
  };
}

export function* gexfLines(input: ArrayGraph): Generator<string> {
  const graph = withFlatPredictions(input);
  const [nodeRows, edgeRows] = [rowsOf(graph, "node"), rowsOf(graph, "edge")];
  const [nodes, edges] = [nodeRows, edgeRows].map((rows) => elementsOf(rows, graph.roles?.target));
  const directed = graph.directed !== false;
  yield XML_DECLARATION;
  yield* noteLines(ownAttributes(graph), nodeRows, edgeRows);
  yield `<gexf xmlns="${NAMESPACE}" xmlns:viz="${NAMESPACE}/viz" version="1.2">`;
  yield `  <graph mode="static" defaultedgetype="${directed ? "directed" : "undirected"}">`;
  yield* nodes.declarations;
  yield* edges.declarations;
  yield "    <nodes>";
  for (let node = 0; node < nodeRows.count; node++) yield nodes.element(node, `id="${nodeId(graph, node)}"`);
  yield "    </nodes>\n    <edges>";
  for (let edge = 0; edge < edgeRows.count; edge++) {
    yield edges.element(
      edge,
      edgeIds(graph, edge) + (isDirectedEdge(graph, edge) === directed ? "" : ' type="undirected"'),
    );
  }
  yield "    </edges>\n  </graph>\n</gexf>";
}
