import { InputError, quote } from "../../errors.ts";
import { type Codec, LARGEST_EXPANSION, viewOf } from "../compression.ts";
import type { NamedBytes } from "../options.ts";

export interface ZipMember {
  readonly name: string;
  readonly method: number;
  readonly encrypted: boolean;
  readonly crc: number;
  /** Bytes when unpacked. */
  readonly size: number;
  readonly packed: Uint8Array;
}

const SIGNATURES = { local: 0x04034b50, entry: 0x02014b50, end: 0x06054b50, end64: 0x06064b50, locator64: 0x07064b50 };
const END_BYTES = 22;
const LONGEST_COMMENT = 0xffff;
/** Stands in a 32-bit field whose value is in the zip64 extra field. */
const SEE_ZIP64 = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;

function damaged(file: string, cause: string): InputError {
  return new InputError(`${file} is cut off or damaged: ${cause}. Copy or download it again.`);
}

/** Little-endian fields of the archive, each checked to lie inside it. */
class Fields {
  private readonly file: NamedBytes;

  constructor(file: NamedBytes) {
    this.file = file;
  }

  bytes(at: number, length: number): Uint8Array {
    const { name, bytes } = this.file;
    if (at < 0 || at + length > bytes.length) throw damaged(name, `a part at byte ${at} runs past the end`);
    return bytes.subarray(at, at + length);
  }

  integer(at: number, length: 2 | 4 | 8): number {
    return this.bytes(at, length).reduceRight((value, byte) => value * 256 + byte, 0);
  }

  text(at: number, length: number): string {
    return new TextDecoder().decode(this.bytes(at, length));
  }

  expect(at: number, signature: number): void {
    if (this.integer(at, 4) !== signature) throw damaged(this.file.name, `the zip record at byte ${at} is missing`);
  }
}

function findDirectory(file: NamedBytes, fields: Fields): { count: number; size: number; start: number } {
  const view = viewOf(file.bytes);
  const last = file.bytes.length - END_BYTES;
  for (let at = last; at >= Math.max(0, last - LONGEST_COMMENT); at--) {
    if (view.getUint32(at, true) !== SIGNATURES.end) continue;
    if (at < 20 || fields.integer(at - 20, 4) !== SIGNATURES.locator64) {
      return { count: fields.integer(at + 10, 2), size: fields.integer(at + 12, 4), start: fields.integer(at + 16, 4) };
    }
    const end = fields.integer(at - 12, 8);
    fields.expect(end, SIGNATURES.end64);
    return {
      count: fields.integer(end + 32, 8),
      size: fields.integer(end + 40, 8),
      start: fields.integer(end + 48, 8),
    };
  }
  throw damaged(file.name, "the list of contents at its end is missing");
}

/** The unpacked size, the packed size and the place of the local header. */
function extentOf(fields: Fields, entry: number, extraStart: number, extraEnd: number): number[] {
  const extent = [24, 20, 42].map((field) => fields.integer(entry + field, 4));
  for (let at = extraStart; at + 4 <= extraEnd; at += 4 + fields.integer(at + 2, 2)) {
    if (fields.integer(at, 2) !== 1) continue;
    let used = 0;
    return extent.map((value) => (value === SEE_ZIP64 ? fields.integer(at + 4 + 8 * used++, 8) : value));
  }
  return extent;
}

/** Lists the members without unpacking any. Common zip libraries skip the checks that catch an altered file. */
export function listZip(file: NamedBytes): ZipMember[] {
  const fields = new Fields(file);
  const { count, size: directorySize, start } = findDirectory(file, fields);
  const members: ZipMember[] = [];
  let entry = start;
  while (members.length < count) {
    fields.expect(entry, SIGNATURES.entry);
    const name = fields.text(entry + 46, fields.integer(entry + 28, 2));
    const extraStart = entry + 46 + fields.integer(entry + 28, 2);
    const extraEnd = extraStart + fields.integer(entry + 30, 2);
    const [size, packedSize, local] = extentOf(fields, entry, extraStart, extraEnd);
    fields.expect(local, SIGNATURES.local);
    const nameLength = fields.integer(local + 26, 2);
    // No checksum covers names, but each is stored twice.
    if (fields.text(local + 30, nameLength) !== name) throw damaged(file.name, `${quote(name)} has two names`);
    members.push({
      name,
      size,
      encrypted: (fields.integer(entry + 8, 2) & 1) === 1,
      method: fields.integer(entry + 10, 2),
      crc: fields.integer(entry + 16, 4),
      packed: fields.bytes(local + 30 + nameLength + fields.integer(local + 28, 2), packedSize),
    });
    entry = extraEnd + fields.integer(entry + 32, 2);
  }
  if (entry !== start + directorySize) throw damaged(file.name, "its list of contents has the wrong length");
  return members;
}

export async function unzipMember(file: string, member: ZipMember, codec: Codec): Promise<Uint8Array> {
  const { name, method, packed, size } = member;
  if (member.encrypted || (method !== STORED && method !== DEFLATED)) {
    throw new InputError(
      `${file}: ${quote(name)} is encrypted or packed by a method other than deflate. Save it again, without a password.`,
    );
  }
  const likely = Math.min(size, packed.length * LARGEST_EXPANSION);
  const bytes =
    method === STORED ? packed : await codec.unpack(packed, "deflate-raw", size, likely).catch(() => undefined);
  if (bytes?.length !== size) throw damaged(file, `${quote(name)} does not unpack to its stated ${size} bytes`);
  if (codec.crc32(bytes) !== member.crc) throw damaged(file, `${quote(name)} fails its checksum`);
  return bytes;
}
