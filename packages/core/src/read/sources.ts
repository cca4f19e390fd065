// What readGraph takes, in Node and in a browser alike.
import { InputError, warnOnConsole } from "../errors.ts";
import type { ArrayGraph } from "../graph/types.ts";
import { LIMITS } from "../limits.ts";
import { checkOptions, either } from "../options.ts";
import { type Codec, tooLarge, withoutGzip } from "./compression.ts";
import { parseGraph } from "./formats.ts";
import type { ParseSmiles } from "./molecules/smiles.ts";
import { readMoleculeTable } from "./molecules/table.ts";
import { ON_NOTE, type WithNotes } from "./notes.ts";
import { type NamedBytes, READ_RULES, type ReadOptions, type ReadSettings } from "./options.ts";

/** A `File`, such as one that a page's user has picked. */
export interface NamedFile {
  readonly name: string;
  readonly size: number;
  arrayBuffer(): Promise<ArrayBuffer>;
}

export interface SourceOptions extends Omit<ReadOptions, "edges"> {
  /** The edge table that goes with a node table: a path in Node, a URL in a browser, or a `File`. */
  readonly edges?: string | NamedFile;
}

export interface FileReading {
  bytesAt(place: string): Promise<NamedBytes>;
  readonly codec: Codec;
  readonly parseSmiles: ParseSmiles;
}

export function isNamedFile(value: unknown): value is NamedFile {
  const file = value as Partial<NamedFile> | undefined;
  return typeof file?.name === "string" && typeof file.arrayBuffer === "function";
}

const SOURCE_RULES = { ...READ_RULES, edges: either(READ_RULES.edges, { expected: "a File", accepts: isNamedFile }) };

export function checkedSettings(options: SourceOptions): ReadSettings {
  checkOptions("readGraph", options, SOURCE_RULES);
  const { directed, encoding, decimal, onWarning: warn = warnOnConsole } = options;
  return { directed, encoding, decimal, warn, note: (options as WithNotes)[ON_NOTE] };
}

async function bytesOf(file: NamedFile): Promise<NamedBytes> {
  if (file.size > LIMITS.fileBytes) throw tooLarge(file.name, "on disk");
  const content = await file.arrayBuffer().catch((cause: unknown) => {
    throw new InputError(`${file.name} cannot be read: it may have changed or moved. Pick it again.`, { cause });
  });
  return { name: file.name, bytes: new Uint8Array(content) };
}

/** The graph or graphs in one file, or in a node table and its edge table. */
export async function readFiles(
  source: string | NamedFile,
  edges: string | NamedFile | undefined,
  settings: ReadSettings,
  { bytesAt, codec, parseSmiles }: FileReading,
): Promise<ArrayGraph | ArrayGraph[]> {
  const read = (one: string | NamedFile): Promise<NamedBytes> => (isNamedFile(one) ? bytesOf(one) : bytesAt(one));
  const main = await withoutGzip(await read(source), codec);
  if (edges !== undefined) return parseGraph({ main, edges: await read(edges) }, settings, codec);
  return (await readMoleculeTable(main, settings, parseSmiles)) ?? parseGraph({ main }, settings, codec);
}
