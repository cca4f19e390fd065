// A table, whose first row is its heading, as lines of text, Markdown or CSV.
import { textCell } from "./prediction-files.ts";

export type Table = readonly (readonly (string | number)[])[];

function padded(table: Table, escaped: (text: string) => string, least = 0): string[][] {
  const cells = table.map((row) => row.map((cell) => escaped(String(cell).replace(/\p{Cc}/gu, " "))));
  const widths = cells[0].map((_, at) => cells.reduce((width, row) => Math.max(width, row[at].length), least));
  return cells.map((row) => row.map((cell, at) => cell.padEnd(widths[at])));
}

export function textTable(table: Table): string {
  return padded(table, (text) => text)
    .map((row) => row.join("  ").trimEnd())
    .join("\n");
}

function markdownRow(cells: Table[number]): string {
  return `| ${cells.join(" | ")} |`;
}

/** For cells of any origin. */
export function markdownTable(table: Table): string {
  const [heading, ...rows] = padded(table, (text) => text.replace(/[\\|`*_<>[\]&~]/g, "\\$&"), 3);
  return [heading, heading.map(({ length }) => "-".repeat(length)), ...rows].map(markdownRow).join("\n");
}

/** The form of docs/results.md, with numbers to the right. It escapes nothing, so the cells must be a suite's own. */
export function resultsTable([heading, ...rows]: Table): string {
  const isNumeric = (column: number): boolean => rows.every((row) => /^([-+]?\d|$)/.test(String(row[column])));
  const rule = `|${heading.map((_, column) => (isNumeric(column) ? "--:" : "---")).join("|")}|`;
  return [markdownRow(heading), rule, ...rows.map(markdownRow)].join("\n");
}

export function csvTable(table: Table): string {
  return table.map((row) => row.map((cell) => (typeof cell === "number" ? cell : textCell(cell))).join(",")).join("\n");
}
