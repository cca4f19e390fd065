import { InputError } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import type { NamedBytes } from "../options.ts";

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;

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
  private readonly name: string;
  private readonly separator: number;
  private offset: number;
  private nextLine: number;

  constructor(file: NamedBytes, separator: string, start: Position) {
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
      if (this.scanRow()) return true;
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
    return (byte === SPACE || byte === TAB) && byte !== this.separator;
  }

  private scanRow(): boolean {
    const { bytes, separator, starts, ends, escaped } = this;
    const { length } = bytes;
    let at = this.offset;
    let cell = 0;
    let filled = false;
    this.line = this.nextLine++;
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
      const size = ends[cell] - starts[cell];
      if (size > LIMITS.cellBytes) {
        this.refuse(cell, `the cell is above the limit of ${LIMITS.cellBytes} bytes. Shorten it.`);
      }
      if (size > 0) filled = true;
      cell++;
      if (at >= length || bytes[at] !== separator) break;
      if (cell === LIMITS.tableColumns) {
        this.refuse(cell, `the limit is ${cell} columns. Put features in one cell, as in "[0.1, 0.2]".`);
      }
    }
    // CR CR LF is what a CR LF becomes when Windows converts it a second time.
    if (bytes[at] === CR && bytes[at + 1] === CR && bytes[at + 2] === LF) at += 2;
    else if (bytes[at] === CR && bytes[at + 1] === LF) at++;
    this.offset = at + 1;
    this.width = cell;
    return filled;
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
      if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) this.nextLine++;
      if (byte !== QUOTE) continue;
      if (bytes[at + 1] !== QUOTE) break;
      this.escaped[cell] = true;
      at++;
    }
    this.starts[cell] = start;
    this.ends[cell] = at++;
    while (this.isPadding(bytes[at])) at++;
    if (at < bytes.length && bytes[at] !== this.separator && bytes[at] !== LF && bytes[at] !== CR) {
      this.refuse(cell, "text follows the closing quote. Put the whole cell in quotes, and double those inside it.");
    }
    return at;
  }
}

/** An upper bound on the rows of `width` cells from `offset` on. */
export function mostRows(bytes: Uint8Array, offset: number, width: number): number {
  let rows = 1;
  let previous = LF;
  for (let at = offset; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte <= CR && (byte === LF || byte === CR) && previous !== LF && previous !== CR) rows++;
    previous = byte;
  }
  return Math.min(rows, Math.ceil((Math.max(0, bytes.length - offset) + 1) / width));
}
