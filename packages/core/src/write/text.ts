import type { Label } from "../labels/target.ts";

const CHARACTERS_PER_PIECE = 1 << 16;

/** Lines, joined into pieces that are worth a write. A large graph's text would not fit in one string. */
export function* inPieces(lines: Iterable<string>): Generator<string> {
  let piece = "";
  for (const line of lines) {
    piece += `${line}\n`;
    if (piece.length < CHARACTERS_PER_PIECE) continue;
    yield piece;
    piece = "";
  }
  yield piece;
}

/** A prediction set as text: its classes joined by "|", with a backslash before any "|" or backslash in them. */
export function setText(set: readonly Label[]): string {
  return set.map((label) => String(label).replace(/[\\|]/g, "\\$&")).join("|");
}
