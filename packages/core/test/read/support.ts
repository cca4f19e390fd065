import { type Zippable, zipSync } from "fflate";
import { InputError } from "../../src/errors.ts";
import { keyOf } from "../../src/graph/array-graph.ts";
import { columnLength, valueAt } from "../../src/graph/columns.ts";
import type { ArrayGraph, Column } from "../../src/graph/types.ts";
import { parseGraph } from "../../src/read/formats.ts";
import type { ReadSettings } from "../../src/read/options.ts";

export type Content = string | Uint8Array;
export type Settings = Omit<ReadSettings, "warn"> & { name?: string; edges?: Content };

export function bytesOf(content: Content): Uint8Array {
  return typeof content === "string" ? new TextEncoder().encode(content) : content;
}

export async function read(
  content: Content,
  { name = "nodes.csv", edges, ...settings }: Settings = {},
): Promise<{ graph: ArrayGraph; warnings: string[] }> {
  const warnings: string[] = [];
  const files = {
    main: { name, bytes: bytesOf(content) },
    edges: edges === undefined ? undefined : { name: "edges.csv", bytes: bytesOf(edges) },
  };
  return { graph: await parseGraph(files, { ...settings, warn: (message) => warnings.push(message) }), warnings };
}

/** The message of the InputError that the work must end in. */
export async function refusal(work: Promise<unknown>): Promise<string> {
  try {
    await work;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error("The input was accepted.");
}

export function valuesOf(column: Column | undefined): unknown[] {
  if (!column) throw new Error("There is no such column.");
  return Array.from({ length: columnLength(column) }, (_, row) => {
    const value = valueAt(column, row);
    return value instanceof Float32Array ? [...value] : value;
  });
}

export function pairsOf(graph: ArrayGraph): string[] {
  return Array.from(graph.sources, (source, edge) => `${keyOf(graph, source)}>${keyOf(graph, graph.targets[edge])}`);
}

const WRITERS: Record<string, (view: DataView, at: number, value: number, little: boolean) => void> = {
  b1: (view, at, value) => view.setUint8(at, value),
  i1: (view, at, value) => view.setInt8(at, value),
  u2: (view, at, value, little) => view.setUint16(at, value, little),
  // The values are the bits.
  f2: (view, at, value, little) => view.setUint16(at, value, little),
  i4: (view, at, value, little) => view.setInt32(at, value, little),
  i8: (view, at, value, little) => view.setBigInt64(at, BigInt(value), little),
  u8: (view, at, value, little) => view.setBigUint64(at, BigInt(value), little),
  f4: (view, at, value, little) => view.setFloat32(at, value, little),
  f8: (view, at, value, little) => view.setFloat64(at, value, little),
};

export function npyOfBytes(descriptor: string, shape: number[], data: Uint8Array, fortran = false): Uint8Array {
  const fields = `{'descr': '${descriptor}', 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${shape.join(", ")},), }`;
  return Uint8Array.from([0x93, ...bytesOf("NUMPY"), 1, 0, 118, 0, ...bytesOf(`${fields.padEnd(117)}\n`), ...data]);
}

/** An .npy file with the values in the order given. */
export function npy(descriptor: string, values: number[], shape = [values.length], fortran = false): Uint8Array {
  const size = Number(descriptor[2]);
  const view = new DataView(new ArrayBuffer(values.length * size));
  for (const [at, value] of values.entries())
    WRITERS[descriptor.slice(1)](view, at * size, value, descriptor[0] !== ">");
  return npyOfBytes(descriptor, shape, new Uint8Array(view.buffer), fortran);
}

export function npyOfTexts(texts: string[]): Uint8Array {
  const points = texts.flatMap((text) => Array.from({ length: 8 }, (_, at) => [...text][at]?.codePointAt(0) ?? 0));
  return npyOfBytes("<U8", [texts.length], new Uint8Array(Uint32Array.from(points).buffer));
}

export function npz(arrays: Record<string, Uint8Array>, level: 0 | 6 = 6): Uint8Array {
  const members: Zippable = Object.fromEntries(Object.entries(arrays).map(([key, bytes]) => [`${key}.npy`, bytes]));
  return zipSync(members, { level, mtime: "2020-01-01" });
}
