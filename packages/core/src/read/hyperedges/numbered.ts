// The layout of Chodrow, Veldt and Benson (2021): line i of the labels is node i's class, line c of the names is the
// name of class c, and all numbers count from 1.
import { InputError, quote } from "../../errors.ts";
import { columnFromValues } from "../../graph/columns.ts";
import type { ArrayGraph } from "../../graph/types.ts";
import type { Codec } from "../compression.ts";
import type { NamedBytes, ReadSettings } from "../options.ts";
import { toUtf8 } from "../table/encoding.ts";
import { withHyperedgeFile } from "./lines.ts";

/** How the files' names start. */
export const NUMBERED_FILES = ["hyperedges-", "node-labels-", "label-names-"] as const;

async function linesOf(file: NamedBytes, settings: ReadSettings): Promise<string[]> {
  const text = new TextDecoder().decode(await toUtf8(file, settings));
  return text
    .trimEnd()
    .split(/\r*\n|\r/)
    .map((line) => line.trim());
}

/** Takes the files in the order of `NUMBERED_FILES`. */
export async function readNumberedHypergraph(
  [hyperedges, labels, names]: readonly NamedBytes[],
  settings: ReadSettings,
  codec: Codec,
): Promise<ArrayGraph> {
  // Some sets put the class's number before its name.
  const classes = (await linesOf(names, settings)).map((name, at) => name.replace(new RegExp(`^${at + 1}\\s+`), ""));
  const values = (await linesOf(labels, settings)).map((line, at) => {
    const name = /^\d+$/.test(line) ? classes[Number(line) - 1] : undefined;
    if (name !== undefined || line === "") return name;
    throw new InputError(
      `${labels.name}, line ${at + 1}: ${quote(line)} is not the number of one of the ${classes.length} lines of ${names.name}. Give each node one class, counted from 1.`,
    );
  });
  const nodes: ArrayGraph = {
    nodeCount: values.length,
    keys: values.map((_, at) => String(at + 1)),
    sources: new Int32Array(0),
    targets: new Int32Array(0),
    directed: false,
    nodeAttributes: new Map([["label", columnFromValues(values, String)]]),
    roles: { target: "label", level: "node", task: "classification", metric: "accuracy" },
  };
  return withHyperedgeFile(nodes, hyperedges, settings, codec);
}
