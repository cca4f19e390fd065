import { InputError, type Warn } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";

/** The limits of XML and JSON files, beside those of every file. docs/graph-formats.md states the same figures. */
export const RECORD_LIMITS: Readonly<Record<"nesting" | "edges" | "valueLength" | "cellsPerByte", number>> = {
  nesting: 200,
  /** Each edge may have a key, and a Set holds little more. */
  edges: 16_000_000,
  valueLength: LIMITS.cellBytes,
  /** A column has a cell for every node or edge, however few of them have a value. */
  cellsPerByte: 20,
};

/** A file's text as UTF-8. Readers keep positions in it, which become a line and column only in a message. */
export class Source {
  private readonly warned = new Set<string>();

  constructor(
    readonly name: string,
    readonly bytes: Uint8Array,
    private readonly onWarning: Warn,
    private readonly toByte: (at: number) => number = (at: number): number => at,
  ) {}

  /** Such as "line 3, column 14". */
  position(at: number): string {
    const { bytes } = this;
    let [line, column] = [1, 1];
    for (let byte = 0, end = Math.min(this.toByte(at), bytes.length); byte < end; byte++) {
      const lineEnds = bytes[byte] === 13 ? bytes[byte + 1] !== 10 && !this.isDoubledReturn(byte) : bytes[byte] === 10;
      if (lineEnds) [line, column] = [line + 1, 1];
      else if ((bytes[byte] & 0xc0) !== 0x80) column++;
    }
    return `line ${line}, column ${column}`;
  }

  private isDoubledReturn(byte: number): boolean {
    return this.bytes[byte + 1] === 13 && this.bytes[byte + 2] === 10;
  }

  error(at: number, message: string): InputError {
    return new InputError(`${this.name}, ${this.position(at)}: ${message}`);
  }

  /** Warns once for each topic. Finding a line takes a pass over the file, so the number of warnings is bounded. */
  warn(topic: string, at: number | undefined, message: string | (() => string)): void {
    if (this.warned.has(topic) || this.warned.size > MOST_WARNINGS) return;
    this.warned.add(topic);
    const place = at === undefined ? this.name : `${this.name}, ${this.position(at)}`;
    if (this.warned.size > MOST_WARNINGS) this.onWarning(`${place}: further warnings, from here on, are not shown.`);
    else this.onWarning(`${place}: ${typeof message === "string" ? message : message()}`);
  }
}

const MOST_WARNINGS = 50;

/** A copy of its own: a slice of the file's text would keep all of that text in memory. */
export function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}
