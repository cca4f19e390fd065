import { InputError, quote, quoteList } from "../../errors.ts";
import { columnFromValues } from "../../graph/columns.ts";
import type { CategoryColumn, Column } from "../../graph/types.ts";
import type { DecimalMark } from "../options.ts";
import type { TextCells } from "./collector.ts";
import { parseDate } from "./dates.ts";
import { evidentMark, isCode, parseVector, type Readings } from "./numbers.ts";
import { findLookalikes, isMissingText, isMissingValue, isSpreadsheetError, parseBoolean } from "./spellings.ts";

/** A type that a column has whatever its cells look like. */
export type DeclaredType = "text" | "number";

export interface ColumnContext {
  readonly declared: DeclaredType | undefined;
  readonly separator: string;
  /** The mark that the user set. */
  readonly decimal: DecimalMark | undefined;
  /** The mark that the table's columns show, if they agree. */
  readonly tableDecimal: DecimalMark | undefined;
  /** Warnings on one topic are joined, since a wide table may earn the same one in every column. */
  warn(topic: string, message: string): void;
  /** Says how the column was read. Notes that are alike are joined too. */
  note(reading: string): void;
  /** "line 3", or in a sheet "row 3". */
  lineOf(row: number): string;
  /** File, line and column. */
  placeOf(row: number): string;
}

/** Up to this share, cells that do not fit a column's type are slips; above it, the column is text. */
const STRAY_SHARE = 0.05;
const KEEP_AS_TEXT = 'add ":string" to the column\'s name to keep it as text';

/** Works on a column's distinct texts, so that each is parsed once. */
class TextColumn {
  readonly codes: Int32Array;
  readonly texts: readonly string[];
  readonly context: ColumnContext;
  /** How many cells have each text; 0 for a spelling of a missing value. */
  private readonly counts: Int32Array;
  private readonly present: number;

  constructor({ codes, texts }: TextCells, context: ColumnContext) {
    this.codes = codes;
    this.texts = texts;
    this.context = context;
    const counts = new Int32Array(texts.length);
    for (let row = 0; row < codes.length; row++) {
      if (codes[row] >= 0) counts[codes[row]]++;
    }
    this.counts = counts.map((count, code) => (isMissingValue(texts[code]) ? 0 : count));
    this.present = this.counts.reduce((sum, count) => sum + count, 0);
  }

  /** The place and the text of the first cell with this code. */
  cite(code: number): string {
    return `${this.context.placeOf(this.codes.indexOf(code))}: ${quote(this.texts[code])}`;
  }

  /** The share of the cells with a value that `values` has a reading for. */
  share(values: readonly unknown[]): number {
    const read = this.counts.reduce((sum, count, code) => (values[code] === undefined ? sum : sum + count), 0);
    return this.present === 0 ? 1 : read / this.present;
  }

  firstStray(values: readonly unknown[]): number {
    return this.counts.findIndex((count, code) => count > 0 && values[code] === undefined);
  }

  /** Whether the column is of this kind. One that nearly is must not pass as text in silence. */
  isAll(kind: string, values: readonly unknown[], remedy = "Correct or empty the cell"): boolean {
    const share = this.share(values);
    const required = this.context.declared === "number";
    if (share === 1) return true;
    if (share < 0.5 && !required) return false;
    const problem = `${this.cite(this.firstStray(values))} is not a ${kind}`;
    if (required) throw new InputError(`${problem}, as this column needs. ${remedy}.`);
    if (share > 0.5 && Math.round((1 - share) * this.present) <= Math.max(1, STRAY_SHARE * this.present)) {
      throw new InputError(`${problem}, unlike the rest of the column. ${remedy}, or ${KEEP_AS_TEXT}.`);
    }
    this.context.warn(problem, `${problem}, unlike much of the column, so the whole column is read as text.`);
    return false;
  }

  numberColumn(readings: readonly (number | undefined)[]): Column {
    const failed = this.texts.findIndex(isSpreadsheetError);
    if (failed >= 0)
      this.context.warn("spreadsheet errors", `${this.cite(failed)} is a spreadsheet error, and is read as missing.`);
    const spelled = this.texts.filter((text, code) => text && readings[code] === undefined);
    if (spelled.length > 0) this.context.note(`cells with ${quoteList(spelled)} are missing`);
    const values = new Float64Array(this.codes.length);
    for (let row = 0; row < values.length; row++) {
      values[row] = this.codes[row] < 0 ? Number.NaN : (readings[this.codes[row]] ?? Number.NaN);
    }
    return { type: "number", values };
  }
}

function decimalMarkOf(column: TextColumn, readings: Readings): DecimalMark {
  const { decimal, tableDecimal, separator } = column.context;
  const known = decimal ?? evidentMark(readings) ?? tableDecimal;
  if (known) return known;
  const { point, comma } = readings;
  const inDoubt = (text: string, code: number): boolean =>
    point[code] !== comma[code] && (separator === ";" || text.includes(","));
  const code = column.texts.findIndex(inDoubt);
  if (code < 0 || column.share(point) <= 0.5) return "point";
  if (separator !== ",") {
    throw new InputError(
      `${column.cite(code)} can be ${point[code]} or ${comma[code]}. Set decimal (--decimal) to "point" for the first or "comma" for the second.`,
    );
  }
  column.context.warn(
    "decimal mark",
    `${column.cite(code)} is read as ${point[code]}. If it is ${comma[code]}, set decimal (--decimal) to "comma".`,
  );
  return "point";
}

function asNumbers(column: TextColumn, readings: Readings): Column | undefined {
  const { texts, context } = column;
  const mark = decimalMarkOf(column, readings);
  const values = readings[mark];
  const code = context.declared ? -1 : texts.findIndex(isCode);
  if (code >= 0 && texts.every((text, at) => values[at] === undefined || /^\d+$/.test(text))) {
    if (column.share(values) > 0.5) {
      context.warn(
        "codes",
        `${column.cite(code)} would lose digits as a number, so the column is read as text. For numbers, add ":double" to its name.`,
      );
    }
    return undefined;
  }
  const other = readings[mark === "point" ? "comma" : "point"];
  const mixed = values.findIndex((value, at) => value === undefined && other[at] !== undefined);
  if (mixed >= 0 && column.share(values.map((value, at) => value ?? other[at])) === 1) {
    throw new InputError(
      `${column.cite(mixed)} is not a number with a decimal ${mark}. Use one mark throughout and check decimal (--decimal), or ${KEEP_AS_TEXT}.`,
    );
  }
  const currencies = texts.map((text) => /\p{Sc}/u.exec(text)?.[0]);
  const currency = currencies.find(Boolean);
  const inOneCurrency = values.map((value, at) => ((currencies[at] ?? currency) === currency ? value : undefined));
  const kind = currency ? `number in ${currency}` : "number";
  if (!column.isAll(kind, inOneCurrency)) return undefined;
  if (values.some((value, at) => value !== other[at])) context.note(`the decimal mark is a ${mark}`);
  if (texts.some((text) => text.endsWith("%"))) context.note("percentages are read as shares of 1");
  return column.numberColumn(values);
}

function asBooleans(column: TextColumn): Column | undefined {
  const values = column.texts.map(parseBoolean);
  if (column.share(values) < 1) return undefined;
  // A lone "F" or "N" is as likely a code for something else.
  if (column.texts.some((text) => /^[a-z]$/i.test(text)) && !(values.includes(0) && values.includes(1)))
    return undefined;
  const words = column.texts.filter((_, code) => values[code] !== undefined);
  if (words.every((word) => /^[yn]/i.test(word))) {
    // Predictions are to come in the user's words, and a change of case is to change nothing.
    const categories = words.every((word) => word.length === 1) ? ["n", "y"] : ["no", "yes"];
    column.context.note(`${categories[1]} and ${categories[0]} are read in any case`);
    return { type: "category", codes: column.codes.map((code) => values[code] ?? -1), categories };
  }
  return { type: "boolean", values: Int8Array.from(column.codes, (code) => values[code] ?? -1) };
}

function asDates(column: TextColumn): Column | undefined {
  const dayFirst = column.texts.map((text) => parseDate(text, "day"));
  const monthFirst = column.texts.map((text, code) =>
    /^\d\d?[-/]/.test(text) ? parseDate(text, "month") : dayFirst[code],
  );
  const lead = column.share(dayFirst) - column.share(monthFirst);
  const values = lead >= 0 ? dayFirst : monthFirst;
  if (!column.isAll("date", values, "Write it like the others")) return undefined;
  const ambiguous = lead === 0 ? dayFirst.findIndex((value, code) => value !== monthFirst[code]) : -1;
  if (ambiguous < 0) {
    const order = lead === 0 ? "" : ` have the ${lead > 0 ? "day" : "month"} first, and`;
    column.context.note(`dates${order} are read as milliseconds since 1970, in UTC unless they have an offset`);
    return column.numberColumn(values);
  }
  throw new InputError(
    `${column.cite(ambiguous)} may have the day or the month first, and no other date in the column tells. Write dates as in 2024-01-31, or ${KEEP_AS_TEXT}.`,
  );
}

function asVectors(column: TextColumn): Column | undefined {
  const { codes, texts, context } = column;
  const vectors = texts.map(parseVector);
  if (!vectors.some((vector) => vector?.length) || !column.isAll("list of numbers", vectors)) return undefined;
  const values = Array.from(codes, (code) => vectors[code]);
  const result = columnFromValues(values, (row) => context.lineOf(row));
  if (result.type === "other") {
    const width = vectors.find(Boolean)?.length;
    const odd = Math.max(
      0,
      vectors.findIndex((vector) => vector && vector.length !== width),
    );
    context.warn("vectors", `${column.cite(odd)} is in a column that no model can use, since ${result.reason}.`);
  }
  return result;
}

function asCategories(column: TextColumn): CategoryColumn {
  const { texts, context } = column;
  const isMissing = (text: string): boolean => text === "" || (context.declared !== "text" && isMissingText(text));
  const spelled = texts.findIndex((text) => text !== "" && isMissing(text));
  if (spelled >= 0)
    context.warn("missing values", `${column.cite(spelled)} is read as missing. If it is a value, ${KEEP_AS_TEXT}.`);
  const codeOf = new Map<string, number>();
  const merged = texts.map((text) => {
    if (isMissing(text)) return -1;
    // An accent stored apart from its letter is the same text.
    const category = text.normalize();
    if (!codeOf.has(category)) codeOf.set(category, codeOf.size);
    return codeOf.get(category) as number;
  });
  const codes = column.codes.map((code) => (code < 0 ? -1 : merged[code]));
  const categories = [...codeOf.keys()];
  const [first, second] = findLookalikes(categories) ?? [];
  if (first !== undefined && second !== undefined) {
    context.warn(
      `spellings of ${categories[first]}`,
      `${column.cite(merged.indexOf(second))} differs only in case, spacing or spelling from ${quote(categories[first])} on ${context.lineOf(codes.indexOf(first))}. They are kept apart; if they mean the same, write them alike.`,
    );
  }
  return { type: "category", codes, categories };
}

/** The column that the cells spell: numbers, booleans, dates, vectors, or else text. */
export function typedColumn(cells: TextCells, readings: Readings, context: ColumnContext): Column {
  const column = new TextColumn(cells, context);
  if (context.declared === "text") return asCategories(column);
  return (
    asNumbers(column, readings) ?? asBooleans(column) ?? asDates(column) ?? asVectors(column) ?? asCategories(column)
  );
}
