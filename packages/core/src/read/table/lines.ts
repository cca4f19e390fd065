// Lines of UTF-8 text, as bytes.
import { viewOf } from "../compression.ts";

const TAB = 9;
export const LF = 10;
export const CR = 13;
export const SPACE = 32;

export function isBlank(byte: number): boolean {
  return byte === SPACE || byte === TAB;
}

export function lineEnd(bytes: Uint8Array, from: number): number {
  let at = from;
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return at;
}

/** Where the line after the line end at `at` starts. */
export function nextLineStart(bytes: Uint8Array, at: number): number {
  if (bytes[at] !== CR) return at + 1;
  if (bytes[at + 1] === LF) return at + 2;
  // CR CR LF is what a CR LF becomes when Windows converts it a second time.
  return bytes[at + 1] === CR && bytes[at + 2] === LF ? at + 3 : at + 1;
}

/** 0x80 in each byte of the word that is zero. */
function zeroBytes(word: number): number {
  return ~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word | 0x7f7f7f7f);
}

/** An upper bound on the rows of `width` cells from `offset` on: the runs of line ends, counted four bytes at a time. */
export function mostRows(bytes: Uint8Array, offset: number, width: number): number {
  const view = viewOf(bytes);
  const { length } = bytes;
  // The last three bytes may hold two more rows.
  let rows = 3;
  let carry = 0x80;
  for (let at = offset; at + 4 <= length; at += 4) {
    const word = view.getInt32(at, true);
    const ends = zeroBytes(word ^ 0x0a0a0a0a) | zeroBytes(word ^ 0x0d0d0d0d);
    rows += Math.imul((ends & ~((ends << 8) | carry)) >>> 7, 0x01010101) >>> 24;
    carry = ends >>> 24;
  }
  return Math.min(rows, Math.ceil((Math.max(0, length - offset) + 1) / width));
}

/** The length, if all is ASCII. */
export function firstBeyondAscii(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  const { length } = bytes;
  let at = 0;
  while (at + 8 <= length && ((view.getInt32(at, true) | view.getInt32(at + 4, true)) & 0x80808080) === 0) at += 8;
  while (at < length && bytes[at] < 0x80) at++;
  return at;
}
