import { quote } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import { type Codec, tooLarge, viewOf } from "../compression.ts";
import { listZip, unzipMember } from "../npz/zip.ts";
import type { NamedBytes } from "../options.ts";
import { PickledCall, parsePickle, unreadablePickle } from "./parse.ts";

/** Row-major. */
export interface StoredArray {
  readonly shape: readonly number[];
  readonly values: Float64Array;
}

const listOf = (value: unknown): readonly unknown[] => (Array.isArray(value) ? value : []);

/** Little-endian 64-bit integers or 32-bit floats. */
function decode(name: string, shape: unknown, integers: boolean, bytes: Uint8Array): StoredArray {
  const sizes = listOf(shape) as number[];
  const length = bytes.length / (integers ? 8 : 4);
  const isShape = sizes.length >= 1 && sizes.length <= 2 && sizes.every((size) => Number.isInteger(size) && size >= 0);
  if (!isShape || sizes[0] * (sizes[1] ?? 1) !== length)
    throw unreadablePickle(name, "an array does not fill its shape");
  const view = viewOf(bytes);
  const values = new Float64Array(length).map((_, at) =>
    integers ? Number(view.getBigInt64(8 * at, true)) : view.getFloat32(4 * at, true),
  );
  return { shape: sizes, values };
}

/** One array of int64 from a pickled dict of NumPy arrays. */
export function readPickledArray(file: NamedBytes, key: string): StoredArray {
  const dict = parsePickle(file);
  const array = dict instanceof Map ? dict.get(key) : undefined;
  if (
    array instanceof PickledCall &&
    typeof array.callee === "string" &&
    /^numpy\._?core\.multiarray\._reconstruct$/.test(array.callee)
  ) {
    const [, shape, type, fortran, bytes] = listOf(array.state);
    const isInt64 = type instanceof PickledCall && type.args[0] === "i8" && listOf(type.state)[1] === "<";
    if (isInt64 && fortran === false && bytes instanceof Uint8Array) return decode(file.name, shape, true, bytes);
  }
  throw unreadablePickle(file.name, `it has no array ${quote(key)} of 64-bit integers`);
}

/** A .pt file of one int64 or float32 tensor: a zip archive of the values, and a pickle that describes them. */
export async function readTensor(file: NamedBytes, codec: Codec): Promise<StoredArray> {
  const members = listZip(file);
  const open = (ending: string): Promise<Uint8Array> => {
    const member = members.find(({ name }) => name.endsWith(ending));
    if (!member) throw unreadablePickle(file.name, `it has no part ${quote(ending)}`);
    if (member.size > LIMITS.fileBytes) throw tooLarge(file.name, "when unpacked");
    return unzipMember(file.name, member, codec);
  };
  const tensor = parsePickle({ name: file.name, bytes: await open("/data.pkl") });
  const isTensor = tensor instanceof PickledCall && tensor.callee === "torch._utils._rebuild_tensor_v2";
  const [storage, offset, shape, strides] = isTensor ? tensor.args : [];
  const [, type, key] = listOf(storage);
  const rowMajor = listOf(shape).every((_, axis, sizes) => listOf(strides)[axis] === (sizes[axis + 1] ?? 1));
  const integers = type === "torch.LongStorage";
  if (!(integers || type === "torch.FloatStorage") || typeof key !== "string" || offset !== 0 || !rowMajor) {
    throw unreadablePickle(file.name, "it is not one contiguous tensor of int64 or float32");
  }
  return decode(file.name, shape, integers, await open(`/data/${key}`));
}
