import { InputError, quote } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import { concatenate, startsWith, tooLarge } from "../compression.ts";
import { isEncoding, type NamedBytes, type ReadSettings } from "../options.ts";
import { firstBeyondAscii } from "./lines.ts";

/** Text is converted piece by piece, since a whole file may not fit in one string. */
const PIECE_BYTES = 1 << 20;
const SAMPLE_BYTES = 1 << 16;
const LINE_END = /\r\r?\n|\r|\n/;
/** On chardet's scale up to 100, where 10 means only that the bytes are possible. */
const LEAST_CONFIDENCE = 25;
const NOT_ANOTHER_SCRIPT = /^(UTF.*|ASCII|ISO-8859-[129]|windows-125[02478])$/;
const NAME_THE_ENCODING = "set encoding (--encoding) or save the file as UTF-8";

function unicodeEncoding({ name, bytes }: NamedBytes): string | undefined {
  if (startsWith(bytes, [0xef, 0xbb, 0xbf])) return "utf-8";
  if (startsWith(bytes, [0xff, 0xfe, 0, 0]) || startsWith(bytes, [0, 0, 0xfe, 0xff])) {
    throw new InputError(`${name} is in UTF-32, which cannot be read. Save it as UTF-8.`);
  }
  if (startsWith(bytes, [0xff, 0xfe])) return "utf-16le";
  if (startsWith(bytes, [0xfe, 0xff])) return "utf-16be";
  // Without a mark, UTF-16 shows in the zero byte of each digit and separator.
  const opening = bytes.subarray(0, 512);
  const [even, odd] = [0, 1].map((side) => opening.filter((byte, at) => byte === 0 && at % 2 === side).length);
  if (Math.max(even, odd) > opening.length / 5 + 8 * Math.min(even, odd)) return odd > even ? "utf-16le" : "utf-16be";
  if (opening.filter((byte) => byte < 9 || (byte > 13 && byte < 27)).length > 2 + opening.length / 25) {
    throw new InputError(`${name} holds binary data, not a table. Export it as CSV.`);
  }
  return undefined;
}

function* decodePieces(bytes: Uint8Array, encoding: string, fatal: boolean): Generator<string> {
  const decoder = new TextDecoder(encoding, { fatal });
  // Streaming also avoids a shortcut by which some Node versions take windows-1252 for Latin-1.
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    yield decoder.decode(bytes.subarray(at, at + PIECE_BYTES), { stream: true });
  }
  yield decoder.decode();
}

function isValid(bytes: Uint8Array, encoding: string): boolean {
  try {
    for (const _piece of decodePieces(bytes, encoding, true));
    return true;
  } catch {
    return false;
  }
}

/** The line and the surroundings of the first match in the decoded text. */
function locate({ name, bytes }: NamedBytes, encoding: string, pattern: RegExp): { place: string; excerpt: string } {
  let line = 1;
  for (const piece of decodePieces(bytes, encoding, false)) {
    const at = piece.search(pattern);
    const before = (at < 0 ? piece : piece.slice(0, at)).split(LINE_END);
    line += before.length - 1;
    if (at < 0) continue;
    const excerpt = before[before.length - 1].slice(-15) + piece.slice(at, at + 15).split(LINE_END)[0];
    return { place: `${name}, line ${line}`, excerpt: quote(excerpt) };
  }
  return { place: name, excerpt: "its text" };
}

/** Undefined where the text is in another script than Latin, and too short to tell which. */
async function guessCodePage(sample: Uint8Array): Promise<string | undefined> {
  const beyond = sample.filter((byte) => byte >= 0x80).length;
  const inRuns = sample.filter((byte, at) => (byte & sample[at + 1] & sample[at + 2]) >= 0x80).length;
  // Lone accents are too little for a statistical guess.
  if (inRuns < beyond / 6) return "windows-1252";
  const { analyse } = await import("chardet");
  // The sample may end inside a character.
  const whole = sample.subarray(0, sample.findLastIndex((byte) => byte < 0x30) + 1);
  const guess = analyse(sample).find(
    ({ name, confidence }) =>
      confidence >= LEAST_CONFIDENCE && !NOT_ANOTHER_SCRIPT.test(name) && isEncoding(name) && isValid(whole, name),
  );
  return guess && new TextDecoder(guess.name).encoding;
}

/** The encoding of a file that is not valid UTF-8 and does not say what it is. */
async function legacyEncoding(file: NamedBytes, firstOdd: number, settings: ReadSettings): Promise<string> {
  const sample = file.bytes.subarray(firstOdd, firstOdd + SAMPLE_BYTES);
  const asUtf8 = new TextDecoder().decode(sample);
  const broken = asUtf8.match(/\ufffd/g)?.length ?? 0;
  const sound = asUtf8.match(/[\u0080-\ufffc]/g)?.length ?? 0;
  if (sound >= broken) return "utf-8";
  const encoding = await guessCodePage(sample);
  const { place, excerpt } = locate(file, encoding ?? "utf-8", /[\u0080-\uffff]/);
  if (!encoding) {
    throw new InputError(
      `${place}: ${excerpt} is not UTF-8, and its encoding is unclear. Save the file as UTF-8, or set encoding (--encoding), for example to "windows-1251", "gbk", "shift_jis" or "euc-kr".`,
    );
  }
  settings.warn(
    `${place}: the text is not UTF-8, and is read as ${encoding}, which gives ${excerpt}. If that is wrong, ${NAME_THE_ENCODING}.`,
  );
  return encoding;
}

/** The file's text as valid UTF-8 without a byte-order mark. Text that is so already is not copied. */
export async function toUtf8(file: NamedBytes, settings: ReadSettings): Promise<Uint8Array> {
  const { name, bytes } = file;
  let encoding = unicodeEncoding(file);
  if (encoding === undefined || encoding === "utf-8") {
    const text = encoding ? bytes.subarray(3) : bytes;
    const firstOdd = firstBeyondAscii(text);
    if (isValid(text.subarray(firstOdd), "utf-8")) {
      // ASCII reads the same in every encoding, so nothing is assumed.
      if (firstOdd < text.length) settings.note?.(`${name}: the encoding is UTF-8.`);
      return text;
    }
    encoding ??= settings.encoding ?? (await legacyEncoding(file, firstOdd, settings));
  }
  if (!isValid(bytes, encoding)) {
    const { place, excerpt } = locate(file, encoding, /\ufffd/);
    throw new InputError(
      `${place}: ${excerpt} has bytes that are not ${encoding}. Retype that text, or if the whole file is in another encoding, ${NAME_THE_ENCODING}.`,
    );
  }
  settings.note?.(`${name}: the encoding is ${encoding}.`);
  const encoder = new TextEncoder();
  const parts: Uint8Array[] = [];
  let length = 0;
  for (const piece of decodePieces(bytes, encoding, false)) {
    parts.push(encoder.encode(piece));
    length += parts[parts.length - 1].length;
    if (length > LIMITS.fileBytes) throw tooLarge(name, "as UTF-8");
  }
  return concatenate(parts);
}
