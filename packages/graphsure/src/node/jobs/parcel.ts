// Data as bytes, and never code: the length of a JSON header in 4 bytes, the header, then the typed arrays' contents.
// Equal values give equal bytes, on every version of Node, so that a hash can name them.
import { createHash } from "node:crypto";
import { InputError } from "@graphsure/core";

const ARRAYS = { Int8Array, Uint8Array, Int32Array, Float32Array, Float64Array } as const;
const MOST_BYTES = 4_000_000_000;
const MOST_DEPTH = 32;
const BYTES_PER_UPDATE = 1 << 30;

/** What JSON cannot hold is `[tag, …]`, and so a list has a tag too. */
function encoded(value: unknown, arrays: Uint8Array[]): unknown {
  if (value === undefined) return ["undefined"];
  if (Object.is(value, -0)) return ["number", "-0"];
  if (typeof value === "number" && !Number.isFinite(value)) return ["number", String(value)];
  if (typeof value !== "object" || value === null) return value;
  if (ArrayBuffer.isView(value)) {
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    return [(value as Uint8Array)[Symbol.toStringTag], value.byteLength];
  }
  if (Array.isArray(value)) return ["list", Array.from(value, (item) => encoded(item, arrays))];
  const entries = value instanceof Map ? [...value] : Object.entries(value).filter(([, item]) => item !== undefined);
  return [value instanceof Map ? "map" : "object", entries.map(([key, item]) => [key, encoded(item, arrays)])];
}

export function pack(value: unknown): Buffer {
  const arrays: Uint8Array[] = [];
  const header = Buffer.from(JSON.stringify(encoded(value, arrays)));
  const size = arrays.reduce((sum, { length }) => sum + length, 4 + header.length);
  if (size > MOST_BYTES)
    throw new InputError(`The data take ${size} bytes, above a job's limit of ${MOST_BYTES}. Use a part of them.`);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(header.length);
  return Buffer.concat([length, header, ...arrays]);
}

/** The value, unchecked. */
export function unpack(bytes: Buffer): unknown {
  let end = 0;
  function take(length: number): Buffer {
    if (!Number.isInteger(length) || length < 0 || end + length > bytes.length) throw new RangeError("it is cut off");
    end += length;
    return bytes.subarray(end - length, end);
  }
  function decoded(item: unknown, depth: number): unknown {
    if (!Array.isArray(item)) return item;
    if (depth > MOST_DEPTH) throw new RangeError(`it is nested more than ${MOST_DEPTH} deep`);
    const [tag, content] = item;
    if (tag === "undefined") return undefined;
    if (tag === "number") return Number(content);
    if (tag === "list") return content.map((one: unknown) => decoded(one, depth + 1));
    if (Object.hasOwn(ARRAYS, tag)) return new ARRAYS[tag as "Int8Array"](new Uint8Array(take(content)).buffer);
    if (tag !== "map" && tag !== "object") throw new RangeError("it holds an unknown kind of value");
    const entries = content.map(([key, one]: [string, unknown]) => [key, decoded(one, depth + 1)]);
    return tag === "map" ? new Map(entries) : Object.fromEntries(entries);
  }
  try {
    return decoded(JSON.parse(take(take(4).readUInt32LE()).toString()), 0);
  } catch (error) {
    throw new InputError(`A job's data cannot be read: ${(error as Error).message}. Run the command again.`);
  }
}

export function hashOf(bytes: Uint8Array): string {
  const hash = createHash("sha256");
  for (let at = 0; at < bytes.length; at += BYTES_PER_UPDATE) hash.update(bytes.subarray(at, at + BYTES_PER_UPDATE));
  return hash.digest("hex");
}
