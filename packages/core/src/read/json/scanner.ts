// JSON.parse would lose what a reader needs: places, the digits of long keys, repeated names, and Python's NaN.
import { type InputError, quote } from "../../errors.ts";
import { RECORD_LIMITS, type Source } from "../records/source.ts";

const [QUOTE, COMMA, COLON, BACKSLASH] = [0x22, 0x2c, 0x3a, 0x5c];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;
const WORDS = new Map<string, unknown>([
  ["true", true],
  ["false", false],
  ["null", null],
  ["NaN", Number.NaN],
  ["Infinity", Number.POSITIVE_INFINITY],
  ["-Infinity", Number.NEGATIVE_INFINITY],
]);
const IN_WORD = Uint8Array.from({ length: 256 }, (_, byte) => Number(/[\w.+-]/.test(String.fromCharCode(byte))));
const LONGEST_WORD = 1000;
/** Up to this length, joining ASCII characters is faster than a call to the decoder. */
const SHORT_TEXT = 12;
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** A whole number that a double would round is a bigint. */
export function exactNumber(text: string): number | bigint {
  const value = Number(text);
  return Number.isSafeInteger(value) || !/^[+-]?\d{1,1000}$/.test(text) ? value : BigInt(text);
}

/** Reads JSON from UTF-8, a value at a time. */
export class JsonScanner {
  at = 0;
  private depth = 0;
  /** Where the value that is being built must end. */
  private valueEnd = Number.POSITIVE_INFINITY;
  private readonly bytes: Uint8Array;

  constructor(private readonly source: Pick<Source, "bytes" | "error">) {
    this.bytes = source.bytes;
  }

  /** Moves past spaces, and gives the byte that follows. */
  private peek(): number | undefined {
    let byte = this.bytes[this.at];
    while (byte === 0x20 || byte === 10 || byte === 13 || byte === 9) byte = this.bytes[++this.at];
    return byte;
  }

  /** The kind of the next value, at whose start the scanner then stands. */
  next(): "object" | "list" | "text" | "word" {
    const byte = this.peek();
    return byte === OPEN_OBJECT ? "object" : byte === OPEN_LIST ? "list" : byte === QUOTE ? "text" : "word";
  }

  private unexpected(wanted: string): InputError {
    if (this.at >= this.bytes.length) {
      return this.source.error(
        this.at,
        `the JSON ends where ${wanted} should follow. It may be cut off: copy or export it again.`,
      );
    }
    const found = decoder.decode(this.bytes.subarray(this.at, this.at + 20)).split(/[\r\n]/)[0];
    return this.source.error(this.at, `JSON needs ${wanted} here, not ${quote(found)}. Mend it, or export it again.`);
  }

  private tooLong(at: number): InputError {
    return this.source.error(at, `a value is longer than the limit of ${RECORD_LIMITS.valueLength} bytes. Shorten it.`);
  }

  private take(byte: number, wanted: string): void {
    if (this.peek() !== byte) throw this.unexpected(wanted);
    this.at++;
  }

  private sequence(open: number, close: number, wanted: string, visit: () => void): void {
    this.take(open, wanted);
    if (++this.depth > RECORD_LIMITS.nesting) {
      throw this.source.error(
        this.at - 1,
        `values are nested deeper than the limit of ${RECORD_LIMITS.nesting}. Flatten them.`,
      );
    }
    for (let more = this.peek() !== close; more; ) {
      this.peek();
      if (this.at > this.valueEnd) throw this.tooLong(this.valueEnd - RECORD_LIMITS.valueLength);
      visit();
      more = this.peek() === COMMA;
      if (more) this.at++;
    }
    this.take(close, close === CLOSE_LIST ? '"," or "]"' : '"," or "}"');
    this.depth--;
  }

  /** `visit` must read or skip one value. */
  items(visit: () => void): void {
    this.sequence(OPEN_LIST, CLOSE_LIST, "a list", visit);
  }

  /** `visit` must read or skip one value, which starts at `at`. */
  members(visit: (name: string, at: number) => void): void {
    const start = this.at;
    const names = new Set<string>();
    this.sequence(OPEN_OBJECT, CLOSE_OBJECT, "an object", () => {
      const at = this.at;
      const name = this.text();
      if (names.has(name))
        throw this.source.error(at, `${quote(name)} is repeated in one object. Delete one of the two.`);
      if (names.add(name).size > RECORD_LIMITS.valueLength) throw this.tooLong(start);
      this.take(COLON, '":"');
      this.peek();
      visit(name, this.at);
    });
  }

  private decode(start: number, end: number, ascii: boolean): string {
    if (!ascii || end - start > SHORT_TEXT) return decoder.decode(this.bytes.subarray(start, end));
    let text = "";
    for (let at = start; at < end; at++) text += String.fromCharCode(this.bytes[at]);
    return text;
  }

  text(): string {
    this.take(QUOTE, "text in double quotes");
    const { bytes, at: start } = this;
    let [end, bits, escaped] = [start, 0, false];
    for (; bytes[end] !== QUOTE && bytes[end] >= 0x20; end++) {
      bits |= bytes[end];
      if (bytes[end] !== BACKSLASH) continue;
      escaped = true;
      end++;
    }
    if (end - start > RECORD_LIMITS.valueLength) throw this.tooLong(start - 1);
    this.at = end + 1;
    if (bytes[end] !== QUOTE) {
      this.at = end;
      throw this.unexpected("a closing quote");
    }
    if (!escaped) return this.decode(start, end, bits < 0x80);
    try {
      return JSON.parse(this.decode(start - 1, end + 1, false));
    } catch {
      throw this.source.error(start - 1, "this text has a backslash that starts no escape. Double the backslash.");
    }
  }

  /** A number or a word such as `true`, as it is typed. */
  word(): string {
    const start = this.at;
    let end = start;
    while (IN_WORD[this.bytes[end]] && end - start < LONGEST_WORD) end++;
    const word = this.decode(start, end, true);
    if (!NUMBER.test(word) && !WORDS.has(word)) throw this.unexpected("a value");
    this.at = end;
    return word;
  }

  value(): unknown {
    const kind = this.next();
    if (kind === "text") return this.text();
    if (kind === "word") {
      const word = this.word();
      return WORDS.has(word) ? WORDS.get(word) : exactNumber(word);
    }
    const outerEnd = this.valueEnd;
    this.valueEnd = Math.min(outerEnd, this.at + RECORD_LIMITS.valueLength);
    const entries: unknown[] = [];
    if (kind === "list") this.items(() => entries.push(this.value()));
    else this.members((name) => entries.push([name, this.value()]));
    this.valueEnd = outerEnd;
    // Object.fromEntries keeps a name such as `__proto__` as plain data.
    return kind === "list" ? entries : Object.fromEntries(entries as [string, unknown][]);
  }

  skip(): void {
    const kind = this.next();
    if (kind === "list") this.items(() => this.skip());
    else if (kind === "object") this.members(() => this.skip());
    else if (kind === "text") this.text();
    else this.word();
  }

  end(): void {
    if (this.peek() !== undefined) throw this.unexpected("nothing more");
  }
}

/** The value of JSON that stands inside another file, at `at`. */
export function parseEmbeddedJson(text: string, source: Source, at: number): unknown {
  const bytes = new TextEncoder().encode(text);
  const scanner = new JsonScanner({ bytes, error: (_inside, message) => source.error(at, message) });
  const value = scanner.value();
  scanner.end();
  return value;
}
