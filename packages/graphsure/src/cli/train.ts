import { join } from "node:path";
import { checkOptions } from "@graphsure/core";
import { fit, load } from "../index.ts";
import { toJson } from "../json.ts";
import { holdingCheckpoint } from "../node/checkpoint-folder.ts";
import { FIT_RULES, type FitOptions } from "../options.ts";
import { namingSource, type ReadFlags, readData, refuseToOverwrite, warn } from "./io.ts";
import { checkedPlaces, summary, writeOutputs } from "./model-output.ts";
import type { ReportFlags } from "./report-file.ts";

type TrainFlags = ReadFlags &
  ReportFlags &
  Omit<FitOptions, "weight" | "frozen"> & {
    readonly out?: string;
    readonly audit?: string;
    readonly frozen?: string;
    readonly json?: boolean;
    readonly weight?: string | false;
  };

export async function runTrain(data: string, flags: TrainFlags): Promise<void> {
  const { out, audit, report, json, frozen, weight, edges, hyperedges, directed, encoding, decimal, ...rest } = flags;
  const options: FitOptions = { ...rest, weight: weight === false ? null : weight, onWarning: warn };
  // Whatever can be refused is refused before the reading and the training.
  checkOptions("fit", options, FIT_RULES);
  const places = await checkedPlaces({ out, audit, report }, [data, edges, hyperedges]);
  if (frozen !== undefined && out !== undefined)
    await refuseToOverwrite(join(out, "model.json"), [join(frozen, "model.json")]);

  const base = frozen === undefined ? undefined : await load(frozen, { backend: flags.backend, onWarning: warn });
  const graph = await readData(data, { edges, hyperedges, directed, encoding, decimal });
  const { checkpoint = out } = options;
  const model = await holdingCheckpoint(checkpoint, async () => {
    const fitted = await namingSource(data, () => fit(graph, { ...options, checkpoint, frozen: base }));
    await writeOutputs(fitted, graph, places);
    return fitted;
  });
  console.log(json ? toJson(model.report) : summary(model, graph, places));
}
