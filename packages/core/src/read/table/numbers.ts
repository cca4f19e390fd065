import type { DecimalMark } from "../options.ts";

const LONGEST_NUMBER = 400;

/** Whole part, fraction and exponent. Groups have three digits, or two before the last as in India. */
const PATTERNS: Record<DecimalMark, RegExp> = {
  point: /^(\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(e[+-]?\d+)?$/,
  comma: /^(\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,(\d*))?(e[+-]?\d+)?$/,
};

/** The value of a number as people and spreadsheets write it, or undefined if the text is none. */
export function parseNumber(text: string, decimal: DecimalMark): number | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  // The compatibility form turns full-width digits and no-break spaces into plain ones, but also 10² into 102.
  if (/\p{No}/u.test(text)) return undefined;
  const plain = text
    .normalize("NFKC")
    .replace(/[−–]/g, "-")
    .replace(/ ?\p{Sc} ?/u, "")
    .toLowerCase();
  const negated = /^(?:-(.+)|\((.+)\)|(.+)-)$/.exec(plain);
  const unsigned = negated ? (negated[1] ?? negated[2] ?? negated[3]) : plain.replace(/^\+/, "");
  const sign = negated ? -1 : 1;
  if (/^(inf|infinity|∞)$/.test(unsigned)) return sign * Number.POSITIVE_INFINITY;
  const digits = unsigned.replace(/ ?%$/, "");
  const [, whole, fraction = "", exponent = "e0"] = PATTERNS[decimal].exec(digits) ?? [];
  if (!whole && !fraction) return undefined;
  const power = Number(exponent.slice(1)) - (digits === unsigned ? 0 : 2);
  const value = Number(`${whole.replace(/\D/g, "")}.${fraction}e${power}`);
  return Number.isNaN(value) ? undefined : sign * value;
}

/** A column's distinct texts as numbers, under each decimal mark. */
export type Readings = Record<DecimalMark, readonly (number | undefined)[]>;

export function readNumbers(texts: readonly string[]): Readings {
  const point = texts.map((text) => (/[\d０-９∞]|inf/i.test(text) ? parseNumber(text, "point") : undefined));
  const comma = texts.map((text, code) => (/[.,．，]/.test(text) ? parseNumber(text, "comma") : point[code]));
  return { point, comma };
}

/** The mark under which more of the texts are numbers. */
export function evidentMark({ point, comma }: Readings): DecimalMark | undefined {
  const count = (values: Readings["point"]): number => values.filter((value) => value !== undefined).length;
  const lead = count(point) - count(comma);
  if (lead === 0) return undefined;
  return lead > 0 ? "point" : "comma";
}

/** Whether the digits would not survive as a number, as in a postal code or a long identifier. */
export function isCode(text: string): boolean {
  if (text.length > LONGEST_NUMBER) return false;
  return /^0\d+$/.test(text) || (/^\d{16,}$/.test(text) && !Number.isSafeInteger(Number(text)));
}

/** The numbers of a cell such as "[0.1, 0.2]" or "[1 2 3]", or undefined if it is no such list. */
export function parseVector(text: string): Float32Array | undefined {
  if (!text.startsWith("[") || !text.endsWith("]")) return undefined;
  const inside = text.slice(1, -1).trim();
  if (inside === "") return new Float32Array(0);
  const entries = inside.split(inside.includes(";") ? ";" : inside.includes(",") ? "," : /\s+/);
  const vector = new Float32Array(entries.length);
  for (const [at, entry] of entries.entries()) {
    vector[at] = entry.trim() === "" ? Number.NaN : Number(entry);
    if (Number.isNaN(vector[at]) && !/^(nan|na|null|none)$/i.test(entry.trim())) return undefined;
  }
  return vector;
}
