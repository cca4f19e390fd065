import { InputError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import type { NamedBytes } from "./options.ts";

export type Packing = "gzip" | "deflate-raw";

/** Decompression and checksums, which each platform does fastest in its own way. */
export interface Codec {
  /** Gives undefined once the output passes `mostBytes`, and rejects damaged data. `likelyBytes` is only a hint. */
  unpack(bytes: Uint8Array, packing: Packing, mostBytes: number, likelyBytes: number): Promise<Uint8Array | undefined>;
  crc32(bytes: Uint8Array): number;
}

/** No deflate stream grows by more than this factor. */
export const LARGEST_EXPANSION = 1032;

export function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function startsWith(bytes: Uint8Array, prefix: readonly number[]): boolean {
  return prefix.every((byte, at) => bytes[at] === byte);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Undefined once the stream passes `mostBytes`. */
export async function readAtMost(
  stream: ReadableStream<Uint8Array>,
  mostBytes: number,
): Promise<Uint8Array | undefined> {
  const reader = stream.getReader();
  const parts: Uint8Array[] = [];
  let length = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    length += part.value.length;
    if (length > mostBytes) {
      await reader.cancel();
      return undefined;
    }
    parts.push(part.value);
  }
  return concatenate(parts);
}

/** Needs only what browsers have. */
export const webCodec: Codec = {
  async unpack(bytes: Uint8Array, packing: Packing, mostBytes: number): Promise<Uint8Array | undefined> {
    const packed = new Blob([bytes as Uint8Array<ArrayBuffer>]).stream();
    return readAtMost(packed.pipeThrough(new DecompressionStream(packing)), mostBytes);
  },

  crc32(bytes: Uint8Array): number {
    const table = Int32Array.from({ length: 256 }, (_, byte) => {
      let remainder = byte;
      for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
      return remainder;
    });
    let crc = -1;
    for (let at = 0; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
    return ~crc >>> 0;
  },
};

export function tooLarge(name: string, when: string): InputError {
  return new InputError(`${name} is larger ${when} than the limit of ${LIMITS.fileBytes} bytes. Use a part of it.`);
}

/** The file's content, unpacked if it is gzipped. */
export async function withoutGzip(file: NamedBytes, codec: Codec): Promise<NamedBytes> {
  const { name, bytes } = file;
  if (!startsWith(bytes, [0x1f, 0x8b])) return file;
  // The last four bytes state the size, unless the file is cut off.
  const stated = bytes.length < 4 ? 0 : viewOf(bytes).getUint32(bytes.length - 4, true);
  const likely = stated <= bytes.length * LARGEST_EXPANSION ? stated : 0;
  if (likely > LIMITS.fileBytes) {
    throw new InputError(
      `${name} is cut off, or unpacks to more than the limit of ${LIMITS.fileBytes} bytes. Copy it again, or use a part of it.`,
    );
  }
  const unpacked = await codec.unpack(bytes, "gzip", LIMITS.fileBytes, likely).catch((cause: unknown) => {
    throw new InputError(`${name}: the gzip data is cut off or damaged. Copy or download the file again.`, { cause });
  });
  if (!unpacked) throw tooLarge(name, "when unpacked");
  return { name, bytes: unpacked };
}
