import { InputError, quote } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import { startsWith, viewOf } from "../compression.ts";

const MAGIC = [0x93, 0x4e, 0x55, 0x4d, 0x50, 0x59];
const LONGEST_HEADER = 65_536;

/** Types that JavaScript has an array for, by NumPy's kind and size. */
const NATIVE_TYPES = new Map<string, new (buffer: ArrayBuffer, offset: number, length: number) => ArrayLike<number>>([
  ["b1", Uint8Array],
  ["i1", Int8Array],
  ["u1", Uint8Array],
  ["i2", Int16Array],
  ["u2", Uint16Array],
  ["i4", Int32Array],
  ["u4", Uint32Array],
  ["f4", Float32Array],
  ["f8", Float64Array],
]);

function fromHalf(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  const sign = bits & 0x8000 ? -1 : 1;
  if (exponent === 31) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return exponent === 0 ? sign * fraction * 2 ** -24 : sign * (1024 + fraction) * 2 ** (exponent - 25);
}

/** One array of an .npz file. Its values come in row-major order, however they are stored. */
export class NpyArray {
  readonly shape: readonly number[];
  readonly length: number;
  readonly isText: boolean;
  private readonly place: string;
  /** NumPy's kind and size, such as "f4". */
  private readonly type: string;
  private readonly itemBytes: number;
  /** Little-endian, row-major and aligned. */
  private readonly data: Uint8Array;

  /** Gives undefined for an array of Python objects: it is a pickle, and loading one runs code. */
  static parse(bytes: Uint8Array, place: string): NpyArray | undefined {
    const notNpy = new InputError(`${place}: its header is not that of a NumPy array. Save it with numpy.savez.`);
    if (bytes.length < 12 || !startsWith(bytes, MAGIC)) throw notNpy;
    const start = bytes[6] === 1 ? 10 : 12;
    const length = start === 10 ? viewOf(bytes).getUint16(8, true) : viewOf(bytes).getUint32(8, true);
    if (length > LONGEST_HEADER) throw notNpy;
    const header = new TextDecoder().decode(bytes.subarray(start, start + length));
    const descriptor = /'descr': ?(?:'([^']*)'|\[)/.exec(header);
    const order = /'fortran_order': ?(True|False)/.exec(header)?.[1];
    const sizes = /'shape': ?\(([\dL, ]*)\)/.exec(header)?.[1];
    if (!descriptor || !order || sizes === undefined) throw notNpy;
    if (descriptor[1] === "|O") return undefined;
    const shape = (sizes.match(/\d+/g) ?? []).map(Number);
    return new NpyArray(place, descriptor[1] ?? "record", shape, order === "True", bytes.subarray(start + length));
  }

  private constructor(place: string, descriptor: string, shape: number[], fortran: boolean, stored: Uint8Array) {
    this.place = place;
    this.shape = shape;
    this.length = shape.reduce((product, size) => product * size, 1);
    if (!/^[<>|=](b1|[iu][1248]|f[248]|[US][1-9]\d{0,5})$/.test(descriptor)) {
      this.refuse(`its type is ${quote(descriptor)}`, "Save it as integers, floats, booleans or text");
    }
    if (shape.length > 2) this.refuse(`it has ${shape.length} dimensions`, "Save it with one or two");
    this.type = descriptor.slice(1);
    this.isText = /^[US]/.test(this.type);
    const size = Number(this.type.slice(1));
    const wordBytes = this.type[0] === "U" ? 4 : this.isText ? 1 : size;
    this.itemBytes = this.isText ? size * wordBytes : size;
    if (stored.length !== this.length * this.itemBytes) {
      this.refuse(
        `it has ${stored.length} bytes where its shape needs ${this.length * this.itemBytes}`,
        "Save it again",
      );
    }
    const swapped = descriptor[0] === ">";
    if (fortran && shape.length === 2 && this.length > 0) this.data = transposed(stored, shape, this.itemBytes);
    else this.data = swapped || stored.byteOffset % 8 ? new Uint8Array(stored) : stored;
    if (swapped) swapBytes(this.data, wordBytes);
  }

  refuse(cause: string, remedy: string): never {
    throw new InputError(`${this.place}: ${cause}. ${remedy}.`);
  }

  refuseShape(expected: string): never {
    this.refuse(`its shape is (${this.shape.join(", ")})`, `Save it with the shape ${expected}`);
  }

  /** May share memory with the file. */
  numbers(): ArrayLike<number> {
    if (this.isText) this.refuse("it holds text", "Save it as numbers");
    const { length, type } = this;
    const { buffer, byteOffset } = this.data as Uint8Array<ArrayBuffer>;
    const Native = NATIVE_TYPES.get(type);
    if (Native) return new Native(buffer, byteOffset, length);
    if (type === "f2") return new Float32Array(new Uint16Array(buffer, byteOffset, length)).map(fromHalf);
    const halves = new (type === "i8" ? Int32Array : Uint32Array)(buffer, byteOffset, 2 * length);
    const values = new Float64Array(length);
    for (let at = 0; at < length; at++) values[at] = halves[2 * at + 1] * 2 ** 32 + (halves[2 * at] >>> 0);
    return values;
  }

  /** The values as positions from 0 up to, but without, `end`. */
  indices(end: number = 2 ** 31): Int32Array {
    const values = this.numbers();
    const indices = new Int32Array(values);
    for (let at = 0; at < indices.length; at++) {
      if (indices[at] !== values[at] || indices[at] < 0 || indices[at] >= end) {
        this.refuse(`entry ${at} is ${values[at]}`, `Use whole numbers from 0 to ${end - 1}`);
      }
    }
    return indices;
  }

  texts(): string[] {
    const { length, type, itemBytes } = this;
    const { buffer, byteOffset } = this.data;
    if (length > LIMITS.distinctTexts) this.refuse(`it has ${length} names`, `Use at most ${LIMITS.distinctTexts}`);
    if (type === "i8") return Array.from(new BigInt64Array(buffer, byteOffset, length), String);
    if (type === "u8") return Array.from(new BigUint64Array(buffer, byteOffset, length), String);
    if (!this.isText) return Array.from(this.numbers(), String);
    const units = type[0] === "U" ? new Uint32Array(buffer, byteOffset, this.data.length / 4) : this.data;
    const width = itemBytes / units.BYTES_PER_ELEMENT;
    const decoder = new TextDecoder("utf-8", { fatal: true });
    return Array.from({ length }, (_, item) => {
      const start = item * width;
      let end = start + width;
      while (end > start && units[end - 1] === 0) end--;
      try {
        if (units === this.data) return decoder.decode(units.subarray(start, end));
        let text = "";
        for (let at = start; at < end; at++) text += String.fromCodePoint(units[at]);
        return text;
      } catch {
        return this.refuse(`entry ${item} is not valid text`, "Save it as Unicode strings");
      }
    });
  }
}

function transposed(stored: Uint8Array, [rows, columns]: readonly number[], itemBytes: number): Uint8Array {
  const data = new Uint8Array(stored.length);
  for (let column = 0, from = 0; column < columns; column++) {
    for (let row = 0; row < rows; row++) {
      const to = (row * columns + column) * itemBytes;
      for (let byte = 0; byte < itemBytes; byte++) data[to + byte] = stored[from++];
    }
  }
  return data;
}

function swapBytes(data: Uint8Array, wordBytes: number): void {
  for (let word = 0; word < data.length; word += wordBytes) {
    for (let low = word, high = word + wordBytes - 1; low < high; low++, high--) {
      const byte = data[low];
      data[low] = data[high];
      data[high] = byte;
    }
  }
}
