import { quote } from "../../errors.ts";
import { columnFromValues, type Describe } from "../../graph/columns.ts";
import type { Column } from "../../graph/types.ts";
import { findLookalikes, isMissingValue } from "../table/spellings.ts";
import { Growing } from "./growing.ts";
import { detached, type Source } from "./source.ts";

const [NUMBER, BOOLEAN, TEXT, OBJECT] = [0, 1, 2, 3];
const KIND_NAMES = ["a number", "true or false", "text", "a list or object"];

export const PLAIN_NUMBER: RegExp = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

const MOST_NUMBERED_CLASSES = 100;

/** Leading zeros and long rows of digits mark a code, not an amount. */
const spellsNumber = (text: string): boolean => PLAIN_NUMBER.test(text) && !/^0\d|^\d{16}/.test(text);

/** Collects the values of one attribute of the nodes or of the edges, in any order. */
export class Attribute {
  /** The value of the rows that get none. */
  fallback?: { readonly value: unknown; readonly at: number };
  /** Whether texts that all spell numbers become numbers. */
  untyped = false;
  /** Whether a row may get several values, of which the last counts. */
  changing = false;
  /** If set, the values are kept as they are, and no model uses them, for this reason. */
  unusable?: string;

  private readonly rows = new Growing(Int32Array);
  private readonly places = new Growing(Int32Array);
  private readonly kinds = new Growing(Uint8Array);
  /** A number, a boolean as 0 or 1, or an index into `kept`. */
  private readonly cells = new Growing(Float64Array);
  private readonly kept: unknown[] = [];
  private readonly textCodes = new Map<string, number>();
  private longIntegerAt?: number;

  constructor(
    readonly name: string,
    private readonly source: Source,
  ) {}

  get isEmpty(): boolean {
    return this.rows.length === 0 && !this.fallback;
  }

  /** The cells that each row will take: lists of one length become a matrix, with room for the rows that have none. */
  get width(): number {
    if (this.isEmpty) return 0;
    const values = this.fallback ? [this.fallback.value, ...this.kept] : this.kept;
    const length = Array.isArray(values[0]) ? values[0].length : 1;
    return length > 1 && values.every((value) => Array.isArray(value) && value.length === length) ? length : 1;
  }

  get firstAt(): number {
    return this.rows.length > 0 ? this.places.values[0] : (this.fallback?.at ?? 0);
  }

  /** A missing value is recorded too, since it overrides the fallback. */
  set(row: number, value: unknown, at: number): void {
    this.rows.push(row);
    this.places.push(at);
    if (typeof value === "bigint") this.longIntegerAt ??= at;
    if (value === undefined || value === null || value === "") this.store(NUMBER, Number.NaN);
    else if (typeof value === "number") this.store(NUMBER, value);
    else if (typeof value === "boolean") this.store(BOOLEAN, Number(value));
    else if (typeof value === "object") this.store(OBJECT, this.kept.push(value) - 1);
    else this.store(TEXT, this.codeOf(String(value)));
  }

  private store(kind: number, cell: number): void {
    this.kinds.push(kind);
    this.cells.push(cell);
  }

  private codeOf(text: string): number {
    const known = this.textCodes.get(text);
    if (known !== undefined) return known;
    const own = detached(text);
    this.textCodes.set(own, this.kept.length);
    return this.kept.push(own) - 1;
  }

  private valueOf(entry: number): unknown {
    const cell = this.cells.values[entry];
    if (entry < 0 || Number.isNaN(cell)) return undefined;
    const kind = this.kinds.values[entry];
    return kind === NUMBER ? cell : kind === BOOLEAN ? cell === 1 : this.kept[cell];
  }

  /** For each row, the entry that holds its value, or -1. */
  private entriesByRow(count: number, describe: Describe): Int32Array {
    const { source, name, fallback } = this;
    const given = this.rows.length;
    if (fallback) this.set(-1, fallback.value, fallback.at);
    const entries = new Int32Array(count).fill(fallback ? given : -1);
    for (let entry = 0; entry < given; entry++) {
      const [row, at] = [this.rows.values[entry], this.places.values[entry]];
      const earlier = entries[row];
      entries[row] = entry;
      if (earlier < 0 || earlier === given || this.valueOf(earlier) === this.valueOf(entry)) continue;
      const twice = `${describe(row)} has more than one value for ${quote(name)}`;
      if (!this.changing) throw source.error(at, `${twice}. Delete all but one.`);
      source.warn(`changing ${name}`, at, `${twice}, over time. The last one in the file is read.`);
    }
    return entries;
  }

  /** Undefined if no row has a value. */
  finish(count: number, describe: Describe): Column | undefined {
    const entries = this.entriesByRow(count, describe);
    const values = new Array<unknown>(count);
    const kindCounts = [0, 0, 0, 0];
    for (let row = 0; row < count; row++) {
      values[row] = this.valueOf(entries[row]);
      if (values[row] !== undefined) kindCounts[this.kinds.values[entries[row]]]++;
    }
    const present = kindCounts.reduce((sum, kindCount) => sum + kindCount);
    if (present === 0) return undefined;
    if (this.unusable) return { type: "other", values, reason: this.unusable };
    const placeOf = (row: number): number => this.places.values[entries[row]];
    const column = columnFromValues(this.retyped(values, kindCounts), describe);
    if (column.type === "category") {
      this.warnOfLookalikes(column.categories, (code) => placeOf(column.codes.indexOf(code)));
      this.warnOfQuotedNumbers(column.categories);
    }
    const usual = kindCounts.indexOf(Math.max(...kindCounts));
    if (column.type === "other" && kindCounts[usual] < present) {
      const row = values.findIndex((value, at) => value !== undefined && this.kinds.values[entries[at]] !== usual);
      this.source.warn(
        `mixed ${this.name}`,
        placeOf(row),
        `${describe(row)} has ${quote(values[row])} for ${quote(this.name)}, where others have ${KIND_NAMES[usual]}. No model can use the attribute until its values are of one type.`,
      );
    }
    return column;
  }

  /** The values as one type, where their spelling hides it. */
  private retyped(values: unknown[], kindCounts: readonly number[]): unknown[] {
    if (kindCounts[TEXT] === 0 || kindCounts[BOOLEAN] + kindCounts[OBJECT] > 0) return values;
    if (this.longIntegerAt !== undefined) {
      const message = `${quote(this.name)} has whole numbers with too many digits to be exact, and is read as text.`;
      this.source.warn(`long ${this.name}`, this.longIntegerAt, message);
      return values.map((value) => (value === undefined ? value : String(value)));
    }
    const isNumber = (text: string): boolean =>
      this.untyped ? spellsNumber(text) : kindCounts[NUMBER] > 0 && (/^-?Infinity$/.test(text) || isMissingValue(text));
    const numeric = (this.kept as string[]).every(isNumber);
    return numeric ? values.map((value) => (value === undefined ? value : Number(value))) : values;
  }

  /** A few whole numbers are likely classes, and display labels are often numbered. */
  private warnOfQuotedNumbers(categories: readonly string[]): void {
    if (this.name === "label" || !categories.every(spellsNumber)) return;
    if (categories.length <= MOST_NUMBERED_CLASSES && categories.every((text) => /^-?\d+$/.test(text))) return;
    const message = `${quote(this.name)} holds numbers such as ${quote(categories[0])} as text, so each is a category. If they are amounts, save them as numbers.`;
    this.source.warn(`quoted ${this.name}`, this.firstAt, message);
  }

  private warnOfLookalikes(categories: readonly string[], placeOf: (code: number) => number): void {
    const [first, second] = findLookalikes(categories) ?? [];
    if (first === undefined || second === undefined) return;
    this.source.warn(
      `lookalikes ${this.name}`,
      placeOf(second),
      () =>
        `in ${quote(this.name)}, ${quote(categories[second])} differs only in case, spacing or spelling from ${quote(categories[first])} at ${this.source.position(placeOf(first))}. They are two values; if they are meant as one, write them alike.`,
    );
  }
}
