import { InputError, quote, quoteList, type Warn } from "../errors.ts";

export type DecimalMark = "point" | "comma";

export interface ReadOptions {
  /** The path of the edge table that goes with a node table. */
  readonly edges?: string;
  /** Whether edges have a direction, whatever the file says. */
  readonly directed?: boolean;
  /** "graphology" by default; "arrays" gives an `ArrayGraph`, which suits very large graphs. */
  readonly form?: "graphology" | "arrays";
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
}

const OPTION_NAMES = ["edges", "directed", "form", "encoding", "decimal", "onWarning"];

export function checkReadOptions(options: ReadOptions): void {
  if (typeof options !== "object" || options === null) {
    throw new InputError(`The options must be an object such as { edges: "edges.csv" }, but are ${quote(options)}.`);
  }
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`There is no option ${quote(unknown)}. The options are ${quoteList(OPTION_NAMES)}.`);
  }
  const check = (name: keyof ReadOptions, expected: string, accepts: (value: unknown) => boolean): void => {
    if (options[name] === undefined || accepts(options[name])) return;
    throw new InputError(`The option ${name} must be ${expected}, but is ${quote(options[name])}.`);
  };
  check("edges", "the path of an edge table", (value) => typeof value === "string" && value !== "");
  check("directed", "true or false", (value) => typeof value === "boolean");
  check("form", '"graphology" or "arrays"', (value) => value === "graphology" || value === "arrays");
  check("encoding", 'an encoding such as "windows-1252" or "shift_jis"', isEncoding);
  check("decimal", '"point" or "comma"', (value) => value === "point" || value === "comma");
  check("onWarning", "a function", (value) => typeof value === "function");
}

export function isEncoding(label: unknown): boolean {
  try {
    return typeof label === "string" && new TextDecoder(label).encoding !== "";
  } catch {
    return false;
  }
}
