import { constants, crc32, gunzipSync, inflateRawSync } from "node:zlib";
import type { Codec, Packing } from "../read/compression.ts";

/** Faster than the web streams, and it unpacks into one buffer with no copy. */
export const zlibCodec: Codec = {
  async unpack(
    bytes: Uint8Array,
    packing: Packing,
    mostBytes: number,
    likelyBytes: number,
  ): Promise<Uint8Array | undefined> {
    const unpackSync = packing === "gzip" ? gunzipSync : inflateRawSync;
    const chunkSize = Math.max(likelyBytes + 1, constants.Z_DEFAULT_CHUNK);
    try {
      const { buffer, byteOffset, length } = unpackSync(bytes, { chunkSize, maxOutputLength: Math.max(mostBytes, 1) });
      return new Uint8Array(buffer, byteOffset, length);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") return undefined;
      throw error;
    }
  },

  crc32: (bytes: Uint8Array): number => crc32(bytes),
};
