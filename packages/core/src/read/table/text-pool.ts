import { firstBeyondAscii } from "./lines.ts";
import { decodeUtf8, type RowScanner } from "./scanner.ts";

const ZERO = 48;
/** More than this would not fit in one string. */
const LONGEST_STRING = 500_000_000;
const encoder = new TextEncoder();

/** Differs between runs, so that no file can make its texts collide. The codes do not depend on it. */
const SEED = (Math.random() * 2 ** 32) | 0;

function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = SEED;
  for (let at = start; at < end; at++) {
    hash = Math.imul(hash ^ bytes[at], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** The value of a short whole number in its one plain spelling, or -1. */
function wholeNumber(bytes: Uint8Array, start: number, end: number): number {
  if (end === start || end - start > 9 || (bytes[start] === ZERO && end - start > 1)) return -1;
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** Numbers distinct texts in order of first sight. Unlike a Map, it needs no string for a text that it has seen. */
export class TextPool {
  size = 0;
  /** An open-addressed table of pairs: a hash, then the text's code plus one. */
  private slots = new Int32Array(16);
  /** Codes plus one of texts that are small whole numbers, as most keys are: one memory access instead of three. */
  private readonly byNumber: Int32Array;
  private hashed = 0;
  private offsets = new Int32Array(8);
  private content = new Uint8Array(32);

  /** Only stored so that the reads of `addMany` are not optimised away. */
  touched = 0;

  /** Whole numbers below `smallNumbers` are found without hashing. The memory is only used once they occur. */
  constructor(smallNumbers = 0) {
    this.byNumber = new Int32Array(smallNumbers);
  }

  /**
   * Writes the codes of `count` ranges of bytes. In a large pool each look-up waits for main memory up to three times,
   * so each step is first taken for all of them, which lets the waits overlap.
   */
  addMany(bytes: Uint8Array, starts: Int32Array, ends: Int32Array, count: number, codes: Int32Array): void {
    const { byNumber, slots, offsets, content } = this;
    const mask = slots.length - 1;
    for (let at = 0; at < count; at++) codes[at] = this.addressOf(bytes, starts[at], ends[at]);
    let touched = 0;
    for (let at = 0; at < count; at++) touched |= codes[at] < 0 ? slots[(codes[at] << 1) & mask] : byNumber[codes[at]];
    if (this.hashed > 0) {
      const found = new Int32Array(count);
      for (let at = 0; at < count; at++) {
        let slot = (codes[at] << 1) & mask;
        while (slots[slot + 1] !== 0 && slots[slot] !== codes[at]) slot = (slot + 2) & mask;
        found[at] = Math.max(0, slots[slot + 1] - 1);
      }
      for (let at = 0; at < count; at++) found[at] = offsets[found[at]];
      for (let at = 0; at < count; at++) touched |= content[found[at]];
    }
    this.touched = touched;
    for (let at = 0; at < count; at++) codes[at] = this.addAt(codes[at], bytes, starts[at], ends[at]);
  }

  /** The code of a cell's text; `size` grows by one if it is new. */
  addCell(row: RowScanner, cell: number): number {
    if (!row.escaped[cell]) return this.add(row.bytes, row.starts[cell], row.ends[cell]);
    return this.addText(row.text(cell));
  }

  addText(text: string): number {
    const bytes = encoder.encode(text);
    return this.add(bytes, 0, bytes.length);
  }

  text(code: number): string {
    return decodeUtf8(this.content, this.offsets[code], this.offsets[code + 1]);
  }

  texts(): string[] {
    const { offsets, size } = this;
    const used = this.content.subarray(0, offsets[size]);
    // ASCII is decoded once and cut up.
    const whole =
      used.length < LONGEST_STRING && firstBeyondAscii(used) === used.length && decodeUtf8(used, 0, used.length);
    const texts = new Array<string>(size);
    for (let code = 0; code < size; code++)
      texts[code] = whole ? whole.slice(offsets[code], offsets[code + 1]) : this.text(code);
    return texts;
  }

  private add(bytes: Uint8Array, start: number, end: number): number {
    return this.addAt(this.addressOf(bytes, start, end), bytes, start, end);
  }

  /** A small whole number's value, or else the text's hash with the sign bit set. */
  private addressOf(bytes: Uint8Array, start: number, end: number): number {
    const number = wholeNumber(bytes, start, end);
    return number >= 0 && number < this.byNumber.length ? number : hashOf(bytes, start, end) | (1 << 31);
  }

  private addAt(address: number, bytes: Uint8Array, start: number, end: number): number {
    if (address < 0) return this.addByHash(address, bytes, start, end);
    if (this.byNumber[address] === 0) {
      this.append(bytes, start, end);
      this.byNumber[address] = this.size;
    }
    return this.byNumber[address] - 1;
  }

  private addByHash(hash: number, bytes: Uint8Array, start: number, end: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] === hash && this.holds(slots[slot + 1] - 1, bytes, start, end)) return slots[slot + 1] - 1;
    }
    this.append(bytes, start, end);
    slots[slot] = hash;
    slots[slot + 1] = this.size;
    if (++this.hashed * 4 > slots.length) this.growSlots();
    return this.size - 1;
  }

  private holds(code: number, bytes: Uint8Array, start: number, end: number): boolean {
    const { content, offsets } = this;
    let own = offsets[code];
    if (offsets[code + 1] - own !== end - start) return false;
    for (let at = start; at < end; at++) {
      if (content[own++] !== bytes[at]) return false;
    }
    return true;
  }

  private append(bytes: Uint8Array, start: number, end: number): void {
    let used = this.offsets[this.size];
    if (used + end - start > this.content.length) {
      const content = new Uint8Array(2 * used + end - start);
      content.set(this.content);
      this.content = content;
    }
    if (this.size + 2 > this.offsets.length) {
      const offsets = new Int32Array(2 * this.offsets.length);
      offsets.set(this.offsets);
      this.offsets = offsets;
    }
    for (let at = start; at < end; at++) this.content[used++] = bytes[at];
    this.offsets[++this.size] = used;
  }

  private growSlots(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
