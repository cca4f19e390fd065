// An inspection in words.
import { type AttributeSummaries, type Inspection, quote, type TargetSummary } from "@graphsure/core";

const MOST_ATTRIBUTES = 50;
const MOST_CLASSES = 20;

const whole = (count: number): string => count.toLocaleString("en");
const rounded = (value: number): number => (Math.abs(value) >= 1e6 ? Math.round(value) : Number(value.toPrecision(7)));
const some = (count: number, noun: string, plural = `${noun}s`): string =>
  `${whole(count)} ${count === 1 ? noun : plural}`;

/** Escapes, as JSON does, what a terminal would obey: control characters, and marks that reorder text. */
export function printable(line: string): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return line.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, escaped);
}

/** The first `textColumns` are aligned left, and the others right. */
function aligned(rows: readonly string[][], textColumns: number): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string =>
    column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join("  "));
}

function theRest(count: number, shown: number): string[] {
  return count > shown ? [`  and ${whole(count - shown)} more, which --json lists`] : [];
}

function structureLines(inspection: Inspection): string[] {
  const { graphs, nodes, edges, hyperedges, directed, directedEdges, components, largestComponent } = inspection;
  const isMixed = directedEdges > 0 && directedEdges < edges;
  const direction = isMixed ? `${whole(directedEdges)} directed` : directed ? "directed" : "undirected";
  const rows = [
    ...(graphs === undefined ? [] : [["Graphs", whole(graphs)]]),
    ["Nodes", `${whole(nodes)} (${whole(inspection.isolated)} isolated)`],
    [
      "Edges",
      `${whole(edges)} (${direction}, ${some(inspection.loops, "loop")}, ${whole(inspection.parallelEdges)} parallel)`,
    ],
    ...(hyperedges
      ? [
          [
            "Hyperedges",
            `${whole(hyperedges.count)} (of ${whole(hyperedges.smallest)} to ${some(hyperedges.largest, "node")}, ${some(hyperedges.memberships, "membership")})`,
          ],
        ]
      : []),
    ["Components", `${whole(components)} (the largest has ${some(largestComponent, "node")})`],
  ];
  return rows.map(([heading, text]) => heading.padEnd(12) + text);
}

function attributeLines(owner: string, attributes: AttributeSummaries = {}): string[] {
  const entries = Object.entries(attributes);
  if (entries.length === 0) return [];
  const rows = entries
    .slice(0, MOST_ATTRIBUTES)
    .map(([name, { type, width, missing, distinct }]) => [
      `  ${printable(quote(name))}`,
      width === undefined ? type : `${type} of ${whole(width)}`,
      whole(missing),
      whole(distinct),
    ]);
  const header = [`${owner} attributes`, "Type", "Missing", "Distinct"];
  return [...aligned([header, ...rows], 2), ...theRest(entries.length, MOST_ATTRIBUTES)];
}

function targetLines({ name, level, task, labelled, classes = [], range, homophily }: TargetSummary): string[] {
  const kinds = {
    classification: some(classes.length, "class", "classes"),
    multilabel: some(classes.length, "label"),
    regression: "a number",
  };
  const lines = [`Target ${quote(name)}: ${kinds[task]}, on ${some(labelled, level)}`];
  if (range) lines.push(`  from ${rounded(range.min)} to ${rounded(range.max)}, with median ${rounded(range.median)}`);
  const rows = classes
    .slice(0, MOST_CLASSES)
    .map(({ label, count }) => [
      `  ${printable(quote(label))}`,
      whole(count),
      `${((100 * count) / (labelled || 1)).toFixed(1)}%`,
    ]);
  if (rows.length > 0) lines.push(...aligned(rows, 1), ...theRest(classes.length, MOST_CLASSES));
  if (!homophily) return lines;
  const { edge, adjusted } = homophily;
  if (edge === undefined) return [...lines, "Homophily: no edge joins two labelled nodes"];
  const chance =
    adjusted === undefined ? "" : `; adjusted for chance, ${adjusted.toFixed(3)} (0 is chance, 1 is always)`;
  return [...lines, `Homophily: ${(100 * edge).toFixed(1)}% of linked pairs are in one class${chance}`];
}

export function inspectionText(inspection: Inspection, assumptions: readonly string[]): string {
  const sections = [
    structureLines(inspection),
    attributeLines("Graph", inspection.graphAttributes),
    attributeLines("Node", inspection.attributes),
    attributeLines("Edge", inspection.edgeAttributes),
    inspection.target
      ? targetLines(inspection.target)
      : ["Name a target with --target to see its classes and homophily."],
    assumptions.length > 0 ? ["Assumed in reading", ...assumptions.map((assumption) => `  ${assumption}`)] : [],
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(printable).join("\n"))
    .join("\n\n");
}
