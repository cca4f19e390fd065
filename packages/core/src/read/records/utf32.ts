import { InputError } from "../../errors.ts";
import { concatenate, startsWith, viewOf } from "../compression.ts";
import type { NamedBytes } from "../options.ts";

const BYTES_PER_PIECE = 1 << 15;

/** The file as UTF-8 if it is marked as UTF-32, which TextDecoder does not know; otherwise as it is. */
export function withoutUtf32(file: NamedBytes): NamedBytes {
  const { name, bytes } = file;
  const littleEndian = startsWith(bytes, [0xff, 0xfe, 0, 0]);
  if (!littleEndian && !startsWith(bytes, [0, 0, 0xfe, 0xff])) return file;
  const [view, encoder] = [viewOf(bytes), new TextEncoder()];
  const pieces: Uint8Array[] = [];
  for (let start = 0; start < bytes.length; start += BYTES_PER_PIECE) {
    const points: number[] = [];
    for (let at = start; at < Math.min(bytes.length, start + BYTES_PER_PIECE); at += 4) {
      const point = at + 4 <= bytes.length ? view.getUint32(at, littleEndian) : Number.POSITIVE_INFINITY;
      if (point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) {
        throw new InputError(`${name} is marked as UTF-32, but byte ${at} starts no character. Export it again.`);
      }
      points.push(point);
    }
    pieces.push(encoder.encode(String.fromCodePoint(...points)));
  }
  return { name, bytes: concatenate(pieces) };
}
