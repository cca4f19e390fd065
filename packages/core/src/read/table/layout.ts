import { InputError } from "../../errors.ts";
import type { NamedBytes } from "../options.ts";
import { decodeUtf8, type Position, RowScanner } from "./scanner.ts";

/** Says whether a row holds the column names that the caller looks for. */
export type IsHeader = (names: readonly string[]) => boolean;

export interface SampledRow {
  readonly cells: readonly string[];
  /** How many cells are not empty. */
  readonly filled: number;
  readonly line: number;
  readonly end: Position;
}

export interface Layout {
  readonly separator: string;
  readonly header: SampledRow;
  /** Titles and the like above the header. */
  readonly skipped: readonly SampledRow[];
}

interface Candidate extends Layout {
  /** Compared entry by entry; higher is better. */
  readonly merits: readonly number[];
}

/** In order of preference. Commas come late because they also occur in numbers and names. */
const SEPARATORS = ["\t", ";", ",", "|"];
const SAMPLED_ROWS = 60;

/** The first rows, up to any that cannot be split by this separator. */
function sampleRows(scanner: RowScanner): { rows: SampledRow[]; fault?: InputError } {
  const rows: SampledRow[] = [];
  try {
    while (rows.length < SAMPLED_ROWS && scanner.next()) {
      const cells = Array.from({ length: scanner.width }, (_, cell) => scanner.text(cell).trim().normalize());
      rows.push({ cells, filled: cells.filter(Boolean).length, line: scanner.line, end: scanner.position() });
    }
    return { rows };
  } catch (fault) {
    if (fault instanceof InputError) return { rows, fault };
    throw fault;
  }
}

function commonestWidth(rows: readonly SampledRow[]): number {
  const widths = rows.map((row) => row.cells.length);
  const count = (width: number): number => widths.filter((other) => other === width).length;
  return widths.reduce((best, width) => (count(width) > count(best) ? width : best));
}

function headerIndex(rows: readonly SampledRow[], isHeader: IsHeader): number {
  const width = commonestWidth(rows);
  // Data may hold a word such as "id" too, so a header must be fuller than the rows above it, or set apart from them.
  const standsOut = (row: SampledRow, at: number): boolean =>
    rows.slice(0, at).every((above) => above.filled < row.filled || above.cells[0].startsWith("#")) ||
    rows[at - 1].end.line < row.line;
  const isWide = (row: SampledRow): boolean => row.cells.length >= width && row.filled > width / 2;
  const tests: ((row: SampledRow, at: number) => boolean)[] = [
    (row, at) => isWide(row) && isHeader(row.cells) && standsOut(row, at),
    (row, at) => row.filled > 1 && isHeader(row.cells) && standsOut(row, at),
    // One name fewer than cells is how R and pandas write an index.
    (row) => isWide(row) || row.filled >= Math.max(width - 1, 2) || (row.cells.length === 2 && row.cells[0] === ""),
  ];
  return tests.map((test) => rows.findIndex(test)).find((at) => at >= 0) ?? 0;
}

function byMerits(a: Candidate, b: Candidate): number {
  return a.merits.map((merit, at) => b.merits[at] - merit).find((difference) => difference !== 0) ?? 0;
}

/** Finds the separator and the header row of UTF-8 text. */
export function findLayout(file: NamedBytes, isHeader: IsHeader): Layout {
  const opening = decodeUtf8(file.bytes, 0, Math.min(file.bytes.length, 32));
  const declared = /^"?sep=([\t -~])"?[,;\t]*(\r\n|\r|\n)/i.exec(opening);
  const start = declared ? { offset: declared[0].length, line: 2 } : { offset: 0, line: 1 };
  const candidates: Candidate[] = [];
  let unsplittable: InputError | undefined;
  for (const separator of declared ? [declared[1]] : SEPARATORS) {
    const { rows, fault } = sampleRows(new RowScanner(file, separator, start));
    if (rows.length === 0) {
      unsplittable ??= fault;
      continue;
    }
    const at = headerIndex(rows, isHeader);
    const { cells } = rows[at];
    const fitting = rows.slice(at).filter((row) => row.cells.length === cells.length).length;
    const merits = [Number(isHeader(cells)), Number(cells.length > 1), fitting, cells.length];
    candidates.push({ separator, header: rows[at], skipped: rows.slice(0, at), merits });
  }
  const [best] = candidates.sort(byMerits);
  // One nameless column is no better a reading than the one that failed.
  if (unsplittable && !best?.merits[0] && !best?.merits[1]) throw unsplittable;
  if (!best) throw new InputError(`${file.name} has no rows. Export or copy it again.`);
  return best;
}
