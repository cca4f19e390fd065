// The safetensors format for float32 tensors: the header's length in 8 bytes, a JSON header, then the raw values.
import { InputError, quote } from "@graphsure/core";
import type { Snapshot, StoredTensor } from "@graphsure/gnn";

interface Entry {
  readonly dtype: string;
  readonly shape: readonly number[];
  readonly data_offsets: readonly [start: number, end: number];
}

export function encodeSafetensors(tensors: Snapshot): Uint8Array {
  let end = 0;
  const entries = [...tensors].map(([name, { shape, values }]): [string, Entry] => {
    end += values.byteLength;
    return [name, { dtype: "F32", shape, data_offsets: [end - values.byteLength, end] }];
  });
  const header = new TextEncoder().encode(JSON.stringify(Object.fromEntries(entries)));
  // Spaces pad the header, so that the values start on a multiple of 8 bytes.
  const start = 8 + Math.ceil(header.length / 8) * 8;
  const bytes = new Uint8Array(start + end).fill(0x20, 8, start);
  new DataView(bytes.buffer).setBigUint64(0, BigInt(start - 8), true);
  bytes.set(header, 8);
  for (const [name, { data_offsets }] of entries) {
    new Float32Array(bytes.buffer, start + data_offsets[0]).set((tensors.get(name) as StoredTensor).values);
  }
  return bytes;
}

function refuse(cause: string): never {
  throw new InputError(`weights.safetensors is damaged: ${cause}. Restore it, or train the model again.`);
}

function parseHeader(bytes: Uint8Array): Record<string, Partial<Entry> | null> {
  try {
    return { ...JSON.parse(new TextDecoder().decode(bytes)) };
  } catch {
    refuse("its header is not JSON");
  }
}

function isCounts(list: unknown): list is number[] {
  return Array.isArray(list) && list.every((count) => Number.isSafeInteger(count) && count >= 0);
}

export function decodeSafetensors(bytes: Uint8Array): Snapshot {
  const start =
    bytes.length < 8
      ? Number.POSITIVE_INFINITY
      : 8 + Number(new DataView(bytes.buffer, bytes.byteOffset).getBigUint64(0, true));
  if (start > bytes.length) refuse("it ends within its header");
  const tensors = new Map<string, StoredTensor>();
  let unclaimed = bytes.length - start;
  for (const [name, entry] of Object.entries(parseHeader(bytes.subarray(8, start)))) {
    if (name === "__metadata__") continue;
    const { dtype, shape, data_offsets: offsets } = entry ?? {};
    if (dtype !== "F32" || !isCounts(shape) || !isCounts(offsets)) refuse(`${quote(name)} is not a float32 tensor`);
    const length = 4 * shape.reduce((size, count) => size * count, 1);
    unclaimed -= length;
    if (offsets[1] - offsets[0] !== length || start + offsets[1] > bytes.length || unclaimed < 0)
      refuse(`the values of ${quote(name)} do not match its shape`);
    const values = new Float32Array(new Uint8Array(bytes.subarray(start + offsets[0], start + offsets[1])).buffer);
    if (!values.every(Number.isFinite)) refuse(`${quote(name)} holds a value that is not finite`);
    tensors.set(name, { shape, values });
  }
  return tensors;
}
