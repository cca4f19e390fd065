import { InputError } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import { lineEnd, nextLineStart } from "./lines.ts";
import { decodeUtf8, type Position, RowScanner, type TableText } from "./scanner.ts";

/** Says whether a row holds the column names that the caller looks for. */
export type IsHeader = (names: readonly string[]) => boolean;

export interface SampledRow {
  readonly cells: readonly string[];
  /** How many cells are not empty. */
  readonly filled: number;
  readonly line: number;
  readonly start: Position;
  readonly end: Position;
}

export interface Comment {
  readonly text: string;
  readonly start: Position;
}

export interface Layout {
  readonly separator: string;
  readonly hasComments: boolean;
  /** The first and last of the comments that open the file. */
  readonly comments: readonly Comment[];
  /** The likeliest header, which in a list without one is the first row of data. */
  readonly header: SampledRow;
  /** The next few rows. */
  readonly below: readonly SampledRow[];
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
function sampleRows(scanner: RowScanner, most = SAMPLED_ROWS): { rows: SampledRow[]; fault?: InputError } {
  const rows: SampledRow[] = [];
  try {
    for (let start = scanner.position(); rows.length < most && scanner.next(); start = scanner.position()) {
      const cells = Array.from({ length: scanner.width }, (_, cell) => scanner.text(cell).trim().normalize());
      rows.push({ cells, filled: cells.filter(Boolean).length, line: scanner.line, start, end: scanner.position() });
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

/** Whether no separator was found, or only one that belongs to a list of words. */
function mayBeSpaced({ separator, header, below, skipped, merits }: Candidate): boolean {
  const rows = [...skipped, header, ...below];
  if (rows.some(({ cells }) => /^\S+ \S+ \{'/.test(cells[0]))) return true;
  if (header.cells.length === 1) return !merits[0];
  const isPair = ({ cells }: SampledRow): boolean => cells.length === 1 && /^\d+ +\d/.test(cells[0]);
  return separator === "\t" && rows.some(isPair);
}

function byMerits(a: Candidate, b: Candidate): number {
  return a.merits.map((merit, at) => b.merits[at] - merit).find((difference) => difference !== 0) ?? 0;
}

/** The comment lines from `start` on, and where the rows begin. */
function leadingComments({ bytes }: TableText, start: Position): { comments: Comment[]; end: Position } {
  const comments: Comment[] = [];
  let { offset, line } = start;
  for (; offset < bytes.length; line++) {
    const end = lineEnd(bytes, offset);
    const text = decodeUtf8(bytes, offset, Math.min(end, offset + LIMITS.cellBytes));
    if (!/^\s*([#%]|$)/.test(text)) break;
    if (text.trim() && comments.push({ text, start: { offset, line } }) > 2 * SAMPLED_ROWS)
      comments.splice(SAMPLED_ROWS, 1);
    offset = nextLineStart(bytes, end);
  }
  return { comments, end: { offset, line } };
}

/** The last comment as a header, as in "# FromNodeId ToNodeId", if it names the columns of the rows below. */
function commentedHeader(file: TableText, layout: Layout, isHeader: IsHeader): SampledRow | undefined {
  const { separator, comments, header, skipped } = layout;
  const last = comments.at(-1);
  if (!last) return undefined;
  const [row] = sampleRows(new RowScanner(file, separator, last.start), 1).rows;
  const width = header.cells.length;
  const end = (skipped[0] ?? header).start;
  // A name may itself start with the mark, as "#" and "%change" do.
  const isName = /^[#%]([^\s#%]|\t)/.test(last.text) && !/^[#%]\w+[ :]/.test(last.text);
  if (separator !== " " && width > 1 && row?.cells.length === width && (isName || isHeader(row.cells)))
    return { ...row, end };
  const cells = last.text
    .replace(/^[\s#%]+/, "")
    .trim()
    .split(/[\s,;]+/);
  if (cells.length !== width || !isHeader(cells)) return undefined;
  return { cells, filled: width, line: last.start.line, start: last.start, end };
}

/** Finds the separator and the header row. */
export function findLayout(file: TableText, isHeader: IsHeader): Layout {
  const opening = decodeUtf8(file.bytes, 0, Math.min(file.bytes.length, 32));
  const declared = file.sheet ? null : /^"?sep=([\t -~])"?[,;\t]*(\r\n|\r|\n)/i.exec(opening);
  const top = declared ? { offset: declared[0].length, line: 2 } : { offset: 0, line: 1 };
  const { comments, end: start } = file.sheet ? { comments: [], end: top } : leadingComments(file, top);
  const known = file.sheet ? "," : declared?.[1];
  let unsplittable: InputError | undefined;
  const candidate = (separator: string, hasComments: boolean): Candidate[] => {
    const { rows, fault } = sampleRows(new RowScanner(file, separator, start, hasComments));
    if (rows.length === 0) {
      unsplittable ??= fault;
      return [];
    }
    const at = headerIndex(rows, isHeader);
    const { cells } = rows[at];
    const below = rows.slice(at + 1);
    const fitting = below.filter((row) => row.cells.length === cells.length).length;
    const merits = [Number(isHeader(cells)), Number(cells.length > 1), fitting, cells.length];
    return [{ separator, hasComments, comments, header: rows[at], skipped: rows.slice(0, at), below, merits }];
  };
  const candidates = (known ? [known] : SEPARATORS).flatMap((separator) => candidate(separator, comments.length > 0));
  let [best] = candidates.sort(byMerits);
  // Spaces also occur inside names, so they separate only where nothing else does.
  if (!known && (!best || mayBeSpaced(best))) {
    const [spaced] = candidate(" ", true);
    const rows = spaced ? [spaced.header, ...spaced.below] : [];
    if (2 * rows.filter(({ cells }) => cells.length > 1).length > rows.length) best = spaced;
  }
  // One nameless column is no better a reading than the one that failed.
  if (unsplittable && !best?.merits[0] && !best?.merits[1]) throw unsplittable;
  if (!best) {
    const but = comments.length > 0 ? " but comments, which start with # or %" : "";
    throw new InputError(`${file.name} has no rows${but}. Export or copy it again.`);
  }
  const header = best.merits[0] ? undefined : commentedHeader(file, best, isHeader);
  return header ? { ...best, header, skipped: [], below: [...best.skipped, best.header, ...best.below] } : best;
}
