import { InputError, warnOnConsole } from "../errors.ts";
import { checkOptions } from "../options.ts";
import { withHyperedgeFile } from "../read/hyperedges/lines.ts";
import { READ_RULES, type ReadOptions } from "../read/options.ts";
import { type PlainRows, type RowsPlan, readPlainRows } from "../read/table/plain-rows.ts";
import { readUnpacked } from "./files.ts";
import { zlibCodec } from "./zlib-codec.ts";

/** Reads the columns that `plan` wants from a table, with any edges and hyperedges. */
export async function readRows(path: string, plan: RowsPlan, options: ReadOptions): Promise<PlainRows> {
  checkOptions("readRows", options, READ_RULES);
  const { edges, hyperedges, directed, encoding, decimal, onWarning: warn = warnOnConsole } = options;
  const main = await readUnpacked(path);
  if (main.bytes.length === 0) throw new InputError(`${path} is empty. Export or copy it again.`);
  const files = { main, edges: edges === undefined ? undefined : await readUnpacked(edges) };
  const settings = { directed, encoding, decimal, warn };
  const rows = await readPlainRows(files, plan, settings, zlibCodec);
  if (hyperedges === undefined) return rows;
  return { ...rows, graph: await withHyperedgeFile(rows.graph, await readUnpacked(hyperedges), settings, zlibCodec) };
}
