import { InputError, quote } from "../errors.ts";
import { withMarkedHyperedges } from "../graph/bipartite.ts";
import { withListedHyperedges } from "../graph/hyperedges.ts";
import type { ArrayGraph } from "../graph/types.ts";
import { type Codec, startsWith, webCodec, withoutGzip } from "./compression.ts";
import { readNpzGraph } from "./npz/graph.ts";
import type { NamedBytes, ReadSettings } from "./options.ts";
import { readTableGraph } from "./table/graph.ts";

/** Reads a format that holds a whole graph in one file. */
type GraphReader = (file: NamedBytes, settings: ReadSettings, codec: Codec) => Promise<ArrayGraph>;

interface GraphFiles {
  readonly main: NamedBytes;
  readonly edges?: NamedBytes;
}

const readXml: GraphReader = async (file, settings) => (await import("./xml/graph.ts")).readXmlGraph(file, settings);
const readJson: GraphReader = async (file, settings) => (await import("./json/graph.ts")).readJsonGraph(file, settings);

const isZip = (bytes: Uint8Array): boolean => startsWith(bytes, [0x50, 0x4b, 3, 4]);

const MARKUP_EXTENSIONS = /^(gexf|graphml|xml|json)$/;
const UNREAD_EXTENSIONS =
  /^(gml|gephi|html?|jsonl|xls[mb]?|ods|parquet|npy|pt|pkl|pickle|mat|mtx|dot|net|zip|tar|tgz|bz2|xz)$/;

export const WHAT_IS_READ =
  "Graphsure reads NumPy .npz files, GEXF, GraphML, graphology and node-link JSON, node and edge tables (CSV, TSV, .xlsx), edge lists and tables of SMILES, each also gzipped, and TU folders.";

function extensionOf(name: string): string {
  return /\.([a-z0-9]+)$/.exec(name.toLowerCase().replace(/\.gz$/, ""))?.[1] ?? "";
}

function unreadFormat(name: string, what: string): InputError {
  return new InputError(`${name} is ${what}, which cannot be read. ${WHAT_IS_READ} Export it as one of those.`);
}

/** The first characters but for spaces, which for markup are ASCII in every encoding once marks and zeros are gone. */
function openingOf(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes.subarray(0, 4096).filter((byte) => byte > 0x20 && byte < 0x80));
}

/** The file's reader, or undefined for a table. Content counts for more than a name. */
function readerOf({ name, bytes }: NamedBytes): GraphReader | undefined {
  const extension = extensionOf(name);
  if (UNREAD_EXTENSIONS.test(extension)) throw unreadFormat(name, `a .${extension} file`);
  if (bytes.length === 0) throw new InputError(`${name} is empty. Export or copy it again.`);
  if (extension === "npz") return readNpzGraph;
  if (extension === "xlsx") return undefined;
  const opening = openingOf(bytes);
  if (MARKUP_EXTENSIONS.test(extension)) {
    if (opening.startsWith("<")) return readXml;
    if (/^[[{]/.test(opening)) return readJson;
    throw unreadFormat(name, `named .${extension} but starts with ${quote(opening.slice(0, 12))}, not "<" or "{"`);
  }
  if (isZip(bytes) && /^[ct]sv$/.test(extension)) throw unreadFormat(name, "a workbook or another zip archive");
  if (isZip(bytes)) return readNpzGraph;
  if (/^<(\?xml|!--|!doctype|html|(\w+:)?(gexf|graphml))/i.test(opening)) return readXml;
  return /^\[?\{"/.test(opening) ? readJson : undefined;
}

async function parseAsWritten(files: GraphFiles, settings: ReadSettings, codec: Codec): Promise<ArrayGraph> {
  const main = await withoutGzip(files.main, codec);
  const read = readerOf(main);
  if (!files.edges) return read ? read(main, settings, codec) : readTableGraph(main, undefined, settings, codec);
  const edges = await withoutGzip(files.edges, codec);
  const whole = read ? main : readerOf(edges) && edges;
  if (whole) {
    throw new InputError(
      `${whole.name} holds a whole graph, but edges (--edges) joins an edge table to a node table. Give that file alone.`,
    );
  }
  return readTableGraph(main, edges, settings, codec);
}

/** Reads a graph from the content of a file of any format, or from a node table and its edge table. */
export async function parseGraph(
  files: GraphFiles,
  settings: ReadSettings,
  codec: Codec = webCodec,
): Promise<ArrayGraph> {
  const graph = await parseAsWritten(files, settings, codec);
  try {
    return withMarkedHyperedges(withListedHyperedges(graph), (text) => settings.warn(`${files.main.name}: ${text}`));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${files.main.name}: ${error.message}`) : error;
  }
}
