import { InputError } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import type { NamedBytes } from "../options.ts";
import { CR, isBlank, LF, lineEnd, nextLineStart, SPACE } from "./lines.ts";

export { mostRows } from "./lines.ts";

const QUOTE = 34;
const HASH = 35;
const PERCENT = 37;
const BRACE = 123;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  // For short ASCII this is several times as fast as the decoder.
  if (end - start <= 12) {
    let text = "";
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
  }
  return decoder.decode(bytes.subarray(start, end));
}

/** A table as UTF-8 text. A workbook's sheet is turned into CSV whose lines count its rows. */
export interface TableText extends NamedBytes {
  readonly sheet?: {
    readonly title: string;
    /** The columns in which a number cell has a fraction, and so a known decimal mark. */
    readonly fractional: ReadonlySet<number>;
  };
}

/** A place in the text where a row may start. */
export interface Position {
  readonly offset: number;
  readonly line: number;
}

/**
 * Steps through the rows of delimited UTF-8 text. Cells are byte ranges without their padding and quotes:
 * making a string of each, as CSV libraries do, would take most of the time on a large edge table.
 */
export class RowScanner {
  readonly bytes: Uint8Array;
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** Whether each cell's range still holds doubled quotes. */
  readonly escaped: boolean[] = [];
  /** How many cells the current row has. */
  width = 0;
  /** The line on which the current row starts. */
  line = 0;
  /** The first comment passed that could be a row, since no space follows its mark. */
  doubtfulComment: { line: number; text: string } | undefined;
  private readonly name: string;
  private readonly hasComments: boolean;
  private readonly isSheet: boolean;
  private readonly separator: number;
  private offset: number;
  private nextLine: number;

  /** A space as the separator stands for any run of spaces and tabs. Comments are lines that start with # or %. */
  constructor(file: TableText, separator: string, start: Position, hasComments = false) {
    this.hasComments = hasComments;
    this.isSheet = file.sheet !== undefined;
    this.name = file.name;
    this.bytes = file.bytes;
    this.separator = separator.charCodeAt(0);
    this.offset = start.offset;
    this.nextLine = start.line;
  }

  /** Where the current row ends. */
  position(): Position {
    return { offset: this.offset, line: this.nextLine };
  }

  /** Moves to the next row that holds anything; false at the end. */
  next(): boolean {
    while (this.offset < this.bytes.length) {
      this.line = this.nextLine++;
      if (this.scanPlainRow()) return true;
      if (this.hasComments && this.skipComment()) continue;
      if (this.separator === SPACE ? this.scanWords() : this.scanRow()) return true;
    }
    return false;
  }

  isEmpty(cell: number): boolean {
    return cell >= this.width || this.starts[cell] === this.ends[cell];
  }

  text(cell: number): string {
    const text = decodeUtf8(this.bytes, this.starts[cell], this.ends[cell]);
    return this.escaped[cell] ? text.replaceAll('""', '"') : text;
  }

  private refuse(cell: number, problem: string): never {
    throw new InputError(`${this.name}, line ${this.line}, column ${cell + 1}: ${problem}`);
  }

  private isPadding(byte: number): boolean {
    return isBlank(byte) && byte !== this.separator;
  }

  /** The usual row, in one tight loop. Gives up at any quote, padding, comment or empty first cell. */
  private scanPlainRow(): boolean {
    const { bytes, separator, starts, ends, escaped, offset } = this;
    const end = Math.min(bytes.length, offset + LIMITS.tableColumns);
    let cell = 0;
    let start = offset;
    for (let at = offset; at < end; at++) {
      const byte = bytes[at];
      if (byte > PERCENT && byte !== separator) continue;
      if (byte !== separator && byte !== LF && byte !== CR) return false;
      if (at === offset || (separator === SPACE && (at === start || bytes[start] === BRACE))) return false;
      starts[cell] = start;
      ends[cell] = at;
      escaped[cell++] = false;
      start = at + 1;
      if (byte === separator) continue;
      this.width = cell;
      this.endLine(at);
      return true;
    }
    return false;
  }

  private scanRow(): boolean {
    const { bytes, separator, starts, ends, escaped } = this;
    const { length } = bytes;
    let at = this.offset;
    let cell = 0;
    let filled = false;
    for (; ; at++) {
      while (at < length && this.isPadding(bytes[at])) at++;
      escaped[cell] = false;
      if (at < length && bytes[at] === QUOTE) {
        at = this.scanQuoted(at + 1, cell);
      } else {
        const start = at;
        for (; at < length; at++) {
          const byte = bytes[at];
          if (byte === separator || byte === LF || byte === CR) break;
        }
        let end = at;
        while (end > start && this.isPadding(bytes[end - 1])) end--;
        starts[cell] = start;
        ends[cell] = end;
      }
      if (this.checkCell(cell++)) filled = true;
      if (at >= length || bytes[at] !== separator) break;
    }
    this.endLine(at);
    this.width = cell;
    return filled;
  }

  private scanWords(): boolean {
    const { bytes, starts, ends } = this;
    let at = this.offset;
    let cell = 0;
    let filled = false;
    for (;;) {
      while (isBlank(bytes[at])) at++;
      if (bytes[at] === HASH && isBlank(bytes[at + 1]) && cell > 1) at = lineEnd(bytes, at);
      if (at >= bytes.length || bytes[at] === LF || bytes[at] === CR) break;
      this.escaped[cell] = false;
      starts[cell] = at;
      if (bytes[at] === QUOTE) at = this.scanQuoted(at + 1, cell);
      else {
        // NetworkX ends a row with a dictionary, which has spaces in it.
        if (bytes[at] === BRACE && cell === 2) at = lineEnd(bytes, at);
        while (at < bytes.length && !isBlank(bytes[at]) && bytes[at] !== LF && bytes[at] !== CR) at++;
        ends[cell] = at;
      }
      if (this.checkCell(cell++)) filled = true;
    }
    this.endLine(at);
    this.width = cell;
    return filled;
  }

  private skipComment(): boolean {
    const { bytes } = this;
    let at = this.offset;
    while (this.isPadding(bytes[at]) || bytes[at] === SPACE) at++;
    if (bytes[at] !== HASH && bytes[at] !== PERCENT) return false;
    const end = lineEnd(bytes, at);
    if (!this.doubtfulComment) {
      const text = decodeUtf8(bytes, at, Math.min(end, at + 80));
      if (/^.[\p{L}\p{N}]/u.test(text)) this.doubtfulComment = { line: this.line, text };
    }
    this.endLine(end);
    return true;
  }

  /** Whether the cell holds anything. */
  private checkCell(cell: number): boolean {
    const size = this.ends[cell] - this.starts[cell];
    if (size > LIMITS.cellBytes || cell === LIMITS.tableColumns) this.refuseSize(cell);
    return size > 0;
  }

  private refuseSize(cell: number): never {
    if (cell < LIMITS.tableColumns)
      this.refuse(cell, `the cell is above the limit of ${LIMITS.cellBytes} bytes. Shorten it.`);
    this.refuse(cell, `the limit is ${cell} columns. Put features in one cell, as in "[0.1, 0.2]".`);
  }

  private endLine(at: number): void {
    this.offset = nextLineStart(this.bytes, at);
  }

  /** Returns the place of the separator or line end that follows the cell. */
  private scanQuoted(start: number, cell: number): number {
    const { bytes } = this;
    let at = start;
    for (; ; at++) {
      if (at >= bytes.length) {
        this.refuse(cell, "the quote that opens here never closes. Close it, or check that the file is complete.");
      }
      const byte = bytes[at];
      if ((byte === LF || (byte === CR && bytes[at + 1] !== LF)) && !this.isSheet) this.nextLine++;
      if (byte !== QUOTE) continue;
      if (bytes[at + 1] !== QUOTE) break;
      this.escaped[cell] = true;
      at++;
    }
    this.starts[cell] = start;
    this.ends[cell] = at++;
    if (this.separator === SPACE && isBlank(bytes[at])) return at;
    while (this.isPadding(bytes[at])) at++;
    if (at < bytes.length && bytes[at] !== this.separator && bytes[at] !== LF && bytes[at] !== CR) {
      this.refuse(cell, "text follows the closing quote. Put the whole cell in quotes, and double those inside it.");
    }
    return at;
  }
}
