// Lines of UTF-8 text, as bytes.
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
