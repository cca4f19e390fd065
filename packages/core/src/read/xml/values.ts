// The types that GEXF and GraphML declare, with the additions of Gephi, Neo4j and graph-tool.
import { exactNumber } from "../json/scanner.ts";
import { PLAIN_NUMBER } from "../records/attribute.ts";
import { isMissingValue } from "../table/spellings.ts";

export const MALFORMED: unique symbol = Symbol("malformed");

export interface ValueType {
  /** What a value must be, for messages. */
  readonly expected: string;
  /** Undefined for a missing value, and MALFORMED for text that is not of the type. */
  parse(text: string, at: number): unknown;
}

function numberFrom(text: string, convert: (digits: string) => number | bigint): unknown {
  const bare = text.trim();
  if (PLAIN_NUMBER.test(bare)) return convert(bare);
  if (/^[+-]?inf(inity)?$/i.test(bare)) return bare[0] === "-" ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  return isMissingValue(bare) ? undefined : MALFORMED;
}

export const TEXT: ValueType = { expected: "text", parse: (text: string): string => text };
export const REAL: ValueType = {
  expected: "a number such as 1234.5",
  parse: (text: string): unknown => numberFrom(text, Number),
};
const WHOLE: ValueType = { expected: "a number such as 1234", parse: (text) => numberFrom(text, exactNumber) };
export const BOOLEAN: ValueType = {
  expected: "true or false",
  parse(text: string): unknown {
    const bare = text.trim().toLowerCase();
    if (bare === "true" || bare === "1") return true;
    if (bare === "false" || bare === "0") return false;
    return isMissingValue(bare) ? undefined : MALFORMED;
  },
};

/** The entries of `[a, "b, c"]`, without their brackets. */
function bracketedEntries(inside: string): string[] {
  const entries: string[] = [];
  for (let at = 0; at <= inside.length; at++) {
    while (at < inside.length && inside[at].trim() === "") at++;
    let entry = "";
    const mark = inside[at];
    if (mark === '"' || mark === "'") {
      for (at++; at < inside.length && inside[at] !== mark; at++)
        entry += inside[inside[at] === "\\" ? ++at : at] ?? "";
      at++;
    }
    const comma = inside.indexOf(",", at);
    const end = comma < 0 ? inside.length : comma;
    entries.push(entry + inside.slice(at, end).trim());
    at = end;
  }
  return entries;
}

/** GEXF 1.3 puts a list in brackets; before it, a bar, semicolon or comma separates the entries. */
function entriesOf(text: string): string[] {
  const inside = /^\[(.*)\]$/s.exec(text)?.[1];
  if (inside !== undefined) return inside.trim() === "" ? [] : bracketedEntries(inside);
  return text.split(["|", ";"].find((mark) => text.includes(mark)) ?? ",").map((entry) => entry.trim());
}

export function listOf(entryType: ValueType): ValueType {
  return {
    expected: `a list such as [a, b], each entry ${entryType.expected}`,
    parse(text: string, at: number): unknown {
      if (text.trim() === "") return undefined;
      const entries = entriesOf(text.trim()).map((entry) => entryType.parse(entry, at));
      return entries.includes(MALFORMED) ? MALFORMED : entries;
    },
  };
}

/** Undefined for a type that is not known. */
export function typeNamed(name: string): ValueType | undefined {
  const [, list, entry] = /^(list|vector_)?(.*)$/s.exec(name.trim().toLowerCase()) as string[];
  let type: ValueType | undefined;
  if (/^(int|integer|long|short|byte|biginteger)$/.test(entry)) type = WHOLE;
  else if (/^(float|double|bigdecimal)$/.test(entry)) type = REAL;
  else if (/^bool(ean)?$/.test(entry)) type = BOOLEAN;
  else if (/^(string|char|character|anyuri)$/.test(entry)) type = TEXT;
  return type && list ? listOf(type) : type;
}
