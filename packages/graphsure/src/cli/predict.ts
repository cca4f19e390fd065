import { once } from "node:events";
import { extname, join } from "node:path";
import { InputError } from "@graphsure/core";
import { writeAtomically } from "@graphsure/core/node";
import { load } from "../index.ts";
import type { RunOptions } from "../options.ts";
import { namingSource, type ReadFlags, readData, refuseToOverwrite, warn } from "./io.ts";
import { predictionText } from "./prediction-files.ts";

type PredictFlags = ReadFlags & RunOptions & { readonly out?: string; readonly json?: boolean };

function formatOf(file: string): "csv" | "json" {
  const extension = extname(file).toLowerCase().slice(1);
  if (extension === "csv" || extension === "json") return extension;
  throw new InputError(`Cannot write ${file}: the name must end in .csv or .json.`);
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
  const predictions = await namingSource(data, () => model.predict(graph));
  if (file) await writeAtomically(file.path, predictionText(file.format, model, predictions));
  if (json || !file) await print(predictionText(json ? "json" : "csv", model, predictions));
}
