// What readGraph takes, in Node and in a browser alike.
import { InputError, warnOnConsole } from "../errors.ts";
import type { ArrayGraph } from "../graph/types.ts";
import { LIMITS } from "../limits.ts";
import { checkOptions, either } from "../options.ts";
import { type Codec, tooLarge, withoutGzip } from "./compression.ts";
import { parseGraph } from "./formats.ts";
import { withHyperedgeFile } from "./hyperedges/lines.ts";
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

export interface SourceOptions extends Omit<ReadOptions, "edges" | "hyperedges"> {
  /** The edge table that goes with a node table: a path in Node, a URL in a browser, or a `File`. */
  readonly edges?: string | NamedFile;
  /** The same for a file with one hyperedge a line, as the keys of its members. */
  readonly hyperedges?: string | NamedFile;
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

const FILE_RULE = { expected: "a File", accepts: isNamedFile };
const SOURCE_RULES = {
  ...READ_RULES,
  edges: either(READ_RULES.edges, FILE_RULE),
  hyperedges: either(READ_RULES.hyperedges, FILE_RULE),
};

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

/** The files that go with a node table. */
export type Companions = Pick<SourceOptions, "edges" | "hyperedges">;

export const NAMED_FOR_HYPEREDGES: RegExp = /hyper[-_ ]?edge[^/\\]*$/i;

/** The graph or graphs in one file, or in a node table and its edges or hyperedges. */
export async function readFiles(
  source: string | NamedFile,
  { edges, hyperedges }: Companions,
  settings: ReadSettings,
  { bytesAt, codec, parseSmiles }: FileReading,
): Promise<ArrayGraph | ArrayGraph[]> {
  const read = async (one: string | NamedFile): Promise<NamedBytes> =>
    withoutGzip(await (isNamedFile(one) ? bytesOf(one) : bytesAt(one)), codec);
  const files = { main: await read(source), edges: edges === undefined ? undefined : await read(edges) };
  if (hyperedges !== undefined) {
    const graph = await parseGraph(files, { ...settings, awaitsHyperedges: true }, codec);
    return withHyperedgeFile(graph, await read(hyperedges), settings, codec);
  }
  const { name } = files.edges ?? files.main;
  if (NAMED_FOR_HYPEREDGES.test(name) && !/\.(gexf|graphml|json)(\.gz)?$/i.test(name))
    settings.warn(
      `${name} is not read as hyperedges. For that, give it as hyperedges (--hyperedges) beside a node table.`,
    );
  const molecules = files.edges ? undefined : await readMoleculeTable(files.main, settings, parseSmiles);
  return molecules ?? parseGraph(files, settings, codec);
}
