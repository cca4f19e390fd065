import { InputError, quote, quoteList, type Warn } from "../../errors.ts";
import { csrFault } from "../../graph/csr.ts";
import type { Csr } from "../../graph/types.ts";
import { LIMITS } from "../../limits.ts";
import { type Codec, tooLarge } from "../compression.ts";
import type { NamedBytes } from "../options.ts";
import { NpyArray } from "./npy.ts";
import { listZip, unzipMember, type ZipMember } from "./zip.ts";

/** A CSR matrix as stored: rows may be unsorted, and `exactValues` are not yet rounded to 32 bits. */
export interface StoredCsr extends Csr {
  readonly exactValues: ArrayLike<number>;
}

/** The arrays of an .npz file, each unpacked only when asked for. */
export class NpzArchive {
  readonly name: string;
  readonly warn: Warn;
  private readonly codec: Codec;
  private readonly members = new Map<string, ZipMember>();
  private readonly asked = new Set<string>();

  constructor(file: NamedBytes, codec: Codec, warn: Warn) {
    this.name = file.name;
    this.codec = codec;
    this.warn = (message: string): void => warn(`${file.name}: ${message}`);
    if (file.bytes[0] !== 0x50)
      throw new InputError(`${file.name} is not a zip archive, as an .npz file is. Save it with numpy.savez.`);
    const members = listZip(file);
    if (members.reduce((sum, { size }) => sum + size, 0) > LIMITS.fileBytes) throw tooLarge(file.name, "when unpacked");
    for (const member of members) {
      const key = member.name.replace(/\.npy$/, "");
      if (this.members.has(key)) throw new InputError(`${file.name} has two arrays ${quote(key)}. Keep one of them.`);
      this.members.set(key, member);
    }
  }

  has(key: string): boolean {
    return this.members.has(key);
  }

  unusedKeys(): string[] {
    return [...this.members.keys()].filter((key) => !this.asked.has(key));
  }

  /** The array, unless it is absent or pickled. */
  async optional(key: string): Promise<NpyArray | undefined> {
    const member = this.members.get(key);
    if (!member) return undefined;
    this.asked.add(key);
    const array = NpyArray.parse(await unzipMember(this.name, member, this.codec), `${this.name}, array ${quote(key)}`);
    if (!array) {
      this.warn(
        `${quote(key)} is skipped, since it is pickled and could run code. To use it, save it as numbers or str.`,
      );
    }
    return array;
  }

  async required(key: string): Promise<NpyArray> {
    const array = await this.optional(key);
    if (array) return array;
    const found = this.has(key) ? "it is pickled" : `the arrays are ${quoteList([...this.members.keys()])}`;
    throw new InputError(`${this.name} needs the array ${quote(key)}, but ${found}. Save it as an array of numbers.`);
  }

  /** The matrix in the arrays `data`, `indices`, `indptr` and `shape` that have this prefix. */
  async csr(prefix: string): Promise<StoredCsr> {
    const shape = await this.required(`${prefix}shape`);
    if (shape.length !== 2) shape.refuseShape("(2)");
    const [rows, columns] = shape.indices();
    const offsets = (await this.required(`${prefix}indptr`)).indices();
    const indices = (await this.required(`${prefix}indices`)).indices(columns);
    const exactValues = (await this.required(`${prefix}data`)).numbers();
    const matrix = { rows, columns, offsets, indices, values: new Float32Array(exactValues), exactValues };
    const fault = csrFault(matrix);
    if (!fault) return matrix;
    throw new InputError(
      `${this.name}: the matrix of ${quote(`${prefix}indptr`)} is not in CSR form: ${fault}. Save it from scipy's tocsr().`,
    );
  }
}
