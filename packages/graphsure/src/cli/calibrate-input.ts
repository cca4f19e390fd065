import { type ArrayGraph, InputError, type RowsPlan } from "@graphsure/core";
import { readRows } from "@graphsure/core/node";
import { OutputTable, tablePlan } from "../calibrate/from-table.ts";
import type { Wanted } from "../calibrate/source.ts";
import { type ReadFlags, readData, warn, withSource } from "./io.ts";

/** A name without an extension may be a pipe. */
const TABLE = /(\.(csv|tsv|tab|txt|dat|xlsx)|(^|[\\/])[^.\\/]+)(\.gz)?$/i;

/** A table of outputs, or a graph that has them as attributes. */
export async function readOutputs(
  path: string,
  wanted: Wanted,
  flags: ReadFlags,
): Promise<OutputTable | ArrayGraph | ArrayGraph[]> {
  if (!TABLE.test(path)) return readData(path, flags);
  if ((wanted.level ?? "node") !== "node") {
    throw new InputError(
      `${path}: a table's rows count as nodes, but the level is ${wanted.level}. Give a graph file, or calibrate on the table without level (--level).`,
    );
  }
  const { edges, hyperedges, directed, encoding, decimal } = flags;
  const options = { edges, hyperedges, directed, encoding, decimal, onWarning: warn };
  const plan = tablePlan(wanted);
  // The reader names the file in its own complaints, but a plan knows none.
  const columns: RowsPlan["columns"] = (names) => {
    try {
      return plan.columns(names);
    } catch (error) {
      throw withSource(path, error);
    }
  };
  return new OutputTable(await readRows(path, { ...plan, columns }, options));
}
