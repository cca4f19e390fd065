import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { InputError, quoteList } from "../errors.ts";
import { WHAT_IS_READ } from "../read/formats.ts";
import { NUMBERED_FILES } from "../read/hyperedges/numbered.ts";
import type { ReadSettings } from "../read/options.ts";
import { NAMED_FOR_HYPEREDGES } from "../read/sources.ts";
import { unreadable } from "./files.ts";

/** Hidden files, a spreadsheet's lock files, and papers that come with data. */
const NOT_DATA = /^(\.|~\$|readme|licen[cs]e|thumbs\.db$|desktop\.ini$)|\.(md|pdf)$/i;
const NODE_TABLE = /node|vertices|label|\.content\b/i;
const EDGE_TABLE = /edge|link|relationship|\.cites\b/i;

interface FolderFiles {
  readonly main: string;
  readonly edges?: string;
  readonly hyperedges?: string;
  /** In the order of `NUMBERED_FILES`. */
  readonly numbered?: readonly string[];
}

/** The folder's only file, the files of a numbered hypergraph, or two of which one is named for nodes and not for edges. */
export async function chooseFiles(folder: string, { note }: ReadSettings): Promise<FolderFiles> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw unreadable(folder, error);
  });
  const names = entries.flatMap((entry) => (entry.isDirectory() || NOT_DATA.test(entry.name) ? [] : entry.name)).sort();
  if (names.length === 1) {
    note?.(`The folder ${folder} is read as its one file, ${names[0]}.`);
    return { main: join(folder, names[0]) };
  }
  const found = NUMBERED_FILES.map((start) => names.filter((name) => name.startsWith(start)));
  if (found.every((own) => own.length === 1)) {
    note?.(`The folder ${folder} is read as a hypergraph whose nodes are the lines of ${found[1][0]}, from 1.`);
    const numbered = found.map(([name]) => join(folder, name));
    return { main: numbered[1], numbered };
  }
  const nodes = names.filter((name) => NODE_TABLE.test(name) && !EDGE_TABLE.test(name));
  if (names.length === 2 && nodes.length === 1) {
    const edges = names[1 - names.indexOf(nodes[0])];
    const kind = NAMED_FOR_HYPEREDGES.test(edges) ? "hyperedges" : "edges";
    note?.(`The folder ${folder} is read as the nodes in ${nodes[0]} and the ${kind} in ${edges}.`);
    return { main: join(folder, nodes[0]), [kind]: join(folder, edges) };
  }
  if (names.length === 0) throw new InputError(`${folder} is a folder without data files. ${WHAT_IS_READ}`);
  throw new InputError(
    `${folder} is a folder that holds ${quoteList(names, 10)}. Name the file to read, and any edge table as edges (--edges).`,
  );
}
