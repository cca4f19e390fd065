import { constants, crc32, createGunzip, gunzipSync, inflateRawSync } from "node:zlib";
import type { Codec, Packing } from "../read/compression.ts";

/** Gzip may understate its size, so beyond this many bytes it is measured before it is kept. */
const UNMEASURED_BYTES = 1 << 28;

function unpackWithin(
  bytes: Uint8Array,
  packing: Packing,
  mostBytes: number,
  likelyBytes: number,
): Uint8Array | undefined {
  const unpackSync = packing === "gzip" ? gunzipSync : inflateRawSync;
  const chunkSize = Math.max(likelyBytes + 1, constants.Z_DEFAULT_CHUNK);
  try {
    const { buffer, byteOffset, length } = unpackSync(bytes, { chunkSize, maxOutputLength: Math.max(mostBytes, 1) });
    return new Uint8Array(buffer, byteOffset, length);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") return undefined;
    throw error;
  }
}

/** The unpacked size, found in constant memory; undefined once it passes `mostBytes`. */
async function measureGzip(bytes: Uint8Array, mostBytes: number): Promise<number | undefined> {
  let length = 0;
  for await (const part of createGunzip({ chunkSize: 1 << 20 }).end(bytes)) {
    length += part.length;
    if (length > mostBytes) return undefined;
  }
  return length;
}

/** Faster than the web streams, and it unpacks into one buffer with no copy. */
export const zlibCodec: Codec = {
  async unpack(
    bytes: Uint8Array,
    packing: Packing,
    mostBytes: number,
    likelyBytes: number,
  ): Promise<Uint8Array | undefined> {
    if (packing !== "gzip" || mostBytes <= UNMEASURED_BYTES)
      return unpackWithin(bytes, packing, mostBytes, likelyBytes);
    const small = likelyBytes <= UNMEASURED_BYTES && unpackWithin(bytes, packing, UNMEASURED_BYTES, likelyBytes);
    if (small) return small;
    const length = await measureGzip(bytes, mostBytes);
    return length === undefined ? undefined : unpackWithin(bytes, packing, length, length);
  },

  crc32: (bytes: Uint8Array): number => crc32(bytes),
};
