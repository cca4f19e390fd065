import type { RowScanner } from "./scanner.ts";
import { TextPool } from "./text-pool.ts";

const [PLUS, MINUS, POINT, ZERO, LOWER_E] = [..."+-.0e"].map((character) => character.charCodeAt(0));
/** Up to this many digits, the digits and their power of ten are exact, so one division rounds correctly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** Which numbers with a point need no second look: all, all but those like 1.234, or none. */
export type TrustedPoints = "all" | "unambiguous" | "none";

/** A column as codes into its distinct texts; -1 is an empty cell. */
export interface TextCells {
  readonly codes: Int32Array;
  readonly texts: readonly string[];
}

/** Gathers one column: straight into numbers while its cells are plain ones, and as texts from the first that is not. */
export class CellCollector {
  readonly column: number;
  numbers: Float64Array | undefined;
  /** Whether a number has shown that the decimal mark is a point. */
  sawPoint = false;
  /** How many rows were taken as numbers before the column turned to text. They must be added again. */
  rowsToRepeat = 0;
  codes: Int32Array = new Int32Array(0);
  readonly pool: TextPool = new TextPool();
  private readonly capacity: number;
  private readonly points: TrustedPoints;

  constructor(column: number, capacity: number, points: TrustedPoints, isText: boolean) {
    this.column = column;
    this.capacity = capacity;
    this.points = points;
    if (isText) this.codes = new Int32Array(capacity);
    else this.numbers = new Float64Array(capacity);
  }

  add(scanner: RowScanner, row: number): void {
    const empty = scanner.isEmpty(this.column);
    if (this.numbers) {
      const value = empty ? Number.NaN : this.plainNumber(scanner);
      this.numbers[row] = value;
      if (empty || !Number.isNaN(value)) return;
      this.numbers = undefined;
      this.sawPoint = false;
      this.rowsToRepeat = row;
      this.codes = new Int32Array(this.capacity);
    }
    this.codes[row] = empty ? -1 : this.pool.addCell(scanner, this.column);
  }

  /** The texts in the order in which the file first has them. */
  textCells(rows: number): TextCells {
    const codes = this.codes.subarray(0, rows);
    const renumbered = new Int32Array(this.pool.size).fill(-1);
    const texts: string[] = [];
    for (let row = 0; row < rows; row++) {
      const code = codes[row];
      if (code < 0) continue;
      if (renumbered[code] < 0) renumbered[code] = texts.push(this.pool.text(code).trim()) - 1;
      codes[row] = renumbered[code];
    }
    return { codes, texts };
  }

  /** NaN for anything else, and for what may be a code: a whole number that is very long or padded with zeros. */
  private plainNumber(scanner: RowScanner): number {
    const { bytes } = scanner;
    const end = scanner.ends[this.column];
    let at = scanner.starts[this.column];
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;
    const first = at;
    let point = -1;
    let mantissa = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) mantissa = mantissa * 10 + digit;
      else if (bytes[at] === POINT && point < 0) point = at;
      else break;
    }
    const digits = at - first - (point < 0 ? 0 : 1);
    const decimals = point < 0 ? 0 : at - point - 1;
    const hasExponent = at < end;
    if (digits === 0 || (hasExponent && (bytes[at] | 0x20) !== LOWER_E)) return Number.NaN;
    if (point >= 0) {
      const mayBeGrouped = decimals === 3 && digits > 3 && digits <= 6 && bytes[first] !== ZERO && !hasExponent;
      if (this.points === "none" || (mayBeGrouped && this.points === "unambiguous")) return Number.NaN;
      this.sawPoint ||= !mayBeGrouped;
    } else if (digits > EXACT_DIGITS || (digits > 1 && bytes[first] === ZERO)) {
      return Number.NaN;
    }
    if (hasExponent || digits > EXACT_DIGITS) return Number(scanner.text(this.column));
    return (negative ? -mantissa : mantissa) / POWERS_OF_TEN[decimals];
  }
}
