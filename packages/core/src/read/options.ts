import type { Warn } from "../errors.ts";
import { ofType, oneOf, type Rule } from "../options.ts";

export type DecimalMark = "point" | "comma";
export type GraphForm = "graphology" | "arrays";

export interface ReadOptions {
  /** The path of the edge table that goes with a node table. */
  readonly edges?: string;
  /** The path of a file with one hyperedge a line, as the keys of its members. */
  readonly hyperedges?: string;
  /** Whether edges have a direction, whatever the file says. */
  readonly directed?: boolean;
  /** "graphology" by default; "arrays" gives an `ArrayGraph`, which suits very large graphs. */
  readonly form?: GraphForm;
  /** True always gives an array of graphs, and false refuses a collection. Left out, the source decides. */
  readonly many?: boolean;
  /** The encoding of a table that is not UTF-8 and has no byte-order mark, such as "windows-1251". */
  readonly encoding?: string;
  /** The decimal mark in tables, for numbers such as 1,234 that can be read both ways. */
  readonly decimal?: DecimalMark;
  /** Receives each warning. By default they go to the console. */
  readonly onWarning?: Warn;
}

/** A file's content, and its name for messages. */
export interface NamedBytes {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** What every reader is told. */
export interface ReadSettings extends Pick<ReadOptions, "directed" | "encoding" | "decimal"> {
  readonly warn: Warn;
  /** Whether a file of hyperedges follows, so that a table given alone is a node table. */
  readonly awaitsHyperedges?: boolean;
  /** Receives each assumption that is too ordinary to warn of. */
  readonly note?: Warn;
}

function pathOf(what: string): Rule {
  return { expected: `the path of ${what}`, accepts: (value) => typeof value === "string" && value !== "" };
}

export const READ_RULES: Readonly<Record<keyof ReadOptions, Rule>> = {
  edges: pathOf("an edge table"),
  hyperedges: pathOf("a file of hyperedges"),
  directed: ofType("boolean"),
  form: oneOf(["graphology", "arrays"]),
  many: ofType("boolean"),
  encoding: { expected: 'an encoding such as "windows-1252" or "shift_jis"', accepts: isEncoding },
  decimal: oneOf(["point", "comma"]),
  onWarning: ofType("function"),
};

export function isEncoding(label: unknown): boolean {
  try {
    return typeof label === "string" && new TextDecoder(label).encoding !== "";
  } catch {
    return false;
  }
}
