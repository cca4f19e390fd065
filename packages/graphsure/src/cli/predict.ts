import { once } from "node:events";
import { extname, join } from "node:path";
import { InputError } from "@graphsure/core";
import { writeAtomically, writeGraph } from "@graphsure/core/node";
import { load } from "../index.ts";
import type { RunOptions } from "../options.ts";
import { namingSource, type ReadFlags, readData, refuseToOverwrite, warn } from "./io.ts";
import { predictionText } from "./prediction-files.ts";

type PredictFlags = ReadFlags & RunOptions & { readonly out?: string; readonly json?: boolean };

const FORMATS = ["csv", "json", "gexf", "graphml"] as const;

function formatOf(file: string): (typeof FORMATS)[number] {
  const format = FORMATS.find((one) => extname(file).toLowerCase() === `.${one}`);
  if (format) return format;
  throw new InputError(`Cannot write ${file}: the name must end in .csv, .json, .gexf or .graphml.`);
}

async function print(pieces: Iterable<string>): Promise<void> {
  for (const piece of pieces) if (!process.stdout.write(piece)) await once(process.stdout, "drain");
}

export async function runPredict(folder: string, data: string, flags: PredictFlags): Promise<void> {
  const { out, json, backend, threads } = flags;
  const file = out === undefined ? undefined : { path: out, format: formatOf(out) };
  if (file) await refuseToOverwrite(file.path, [data, flags.edges, join(folder, "model.json")]);

  const model = await load(folder, { backend, threads, onWarning: warn });
  const graph = await readData(data, flags);
  const text = async (format: "csv" | "json"): Promise<Iterable<string>> =>
    predictionText(format, model, await namingSource(data, () => model.predict(graph)));
  if (file?.format === "csv" || file?.format === "json") {
    await writeAtomically(file.path, await text(file.format));
  } else if (file) {
    if (Array.isArray(graph))
      throw new InputError(
        `Cannot write ${file.path}: it would hold one graph, and ${data} has many. Write .csv or .json.`,
      );
    await namingSource(data, () => model.assign(graph));
    await writeGraph(file.path, graph);
  }
  if (json || !file) await print(await text(json ? "json" : "csv"));
}
