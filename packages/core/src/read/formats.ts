import { InputError } from "../errors.ts";
import type { ArrayGraph } from "../graph/types.ts";
import { type Codec, startsWith, webCodec, withoutGzip } from "./compression.ts";
import { readNpzGraph } from "./npz/graph.ts";
import type { NamedBytes, ReadSettings } from "./options.ts";
import { readTableGraph } from "./table/graph.ts";

/** A format that holds a whole graph in one file. */
interface GraphFormat {
  readonly extensions: readonly string[];
  /** Recognises a file whose extension says nothing. */
  matches(bytes: Uint8Array): boolean;
  read(file: NamedBytes, settings: ReadSettings, codec: Codec): Promise<ArrayGraph>;
}

const isZip = (bytes: Uint8Array): boolean => startsWith(bytes, [0x50, 0x4b, 3, 4]);

const GRAPH_FORMATS: readonly GraphFormat[] = [{ extensions: ["npz"], matches: isZip, read: readNpzGraph }];

const UNREAD_EXTENSIONS =
  /^(gexf|graphml|gml|gephi|xml|html?|jsonl?|xls[mb]?|ods|parquet|npy|pt|pkl|pickle|mat|mtx|dot|net|zip|tar|tgz|bz2|xz)$/;

export const WHAT_IS_READ =
  "Graphsure reads NumPy .npz files, and node and edge tables as CSV or TSV, each also gzipped.";

function extensionOf(name: string): string {
  return /\.([a-z0-9]+)$/.exec(name.toLowerCase().replace(/\.gz$/, ""))?.[1] ?? "";
}

function unreadFormat(name: string, what: string): InputError {
  return new InputError(`${name} is ${what}, which cannot be read. ${WHAT_IS_READ} Export it as one of those.`);
}

/** The file's format, or undefined for a table. */
function formatOf({ name, bytes }: NamedBytes): GraphFormat | undefined {
  const extension = extensionOf(name);
  const named = GRAPH_FORMATS.find((format) => format.extensions.includes(extension));
  if (UNREAD_EXTENSIONS.test(extension)) throw unreadFormat(name, `a .${extension} file`);
  if (bytes.length === 0) throw new InputError(`${name} is empty. Export or copy it again.`);
  if (named) return named;
  if (extension === "xlsx") return undefined;
  if (isZip(bytes) && /^[ct]sv$/.test(extension)) throw unreadFormat(name, "a workbook or another zip archive");
  const opening = new TextDecoder().decode(bytes.subarray(0, 256)).trimStart();
  if (/^<(\?xml|!doctype|html|gexf|graphml)/i.test(opening)) throw unreadFormat(name, "XML or HTML");
  if (/^(\[\s*)?\{\s*"/.test(opening)) throw unreadFormat(name, "JSON");
  return GRAPH_FORMATS.find((format) => format.matches(bytes));
}

/** Reads a graph from the content of a file of any format, or from a node table and its edge table. */
export async function parseGraph(
  files: { readonly main: NamedBytes; readonly edges?: NamedBytes },
  settings: ReadSettings,
  codec: Codec = webCodec,
): Promise<ArrayGraph> {
  const main = await withoutGzip(files.main, codec);
  const format = formatOf(main);
  if (!files.edges)
    return format ? format.read(main, settings, codec) : readTableGraph(main, undefined, settings, codec);
  const edges = await withoutGzip(files.edges, codec);
  const whole = format ? main : formatOf(edges) && edges;
  if (whole) {
    throw new InputError(
      `${whole.name} holds a whole graph, but edges (--edges) joins an edge table to a node table. Give that file alone.`,
    );
  }
  return readTableGraph(main, edges, settings, codec);
}
