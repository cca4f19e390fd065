import { join } from "node:path";
import { checkOptions } from "@graphsure/core";
import { writeAtomically } from "@graphsure/core/node";
import { fit, load } from "../index.ts";
import { toJson } from "../json.ts";
import { holdingCheckpoint } from "../node/checkpoint-folder.ts";
import { checkModelFolder } from "../node/model-folder.ts";
import { FIT_RULES, type FitOptions } from "../options.ts";
import { namingSource, type ReadFlags, readData, refuseToOverwrite, warn } from "./io.ts";
import { predictionText } from "./prediction-files.ts";
import { summary } from "./summary.ts";

type TrainFlags = ReadFlags &
  Omit<FitOptions, "weight" | "frozen"> & {
    readonly out?: string;
    readonly audit?: string;
    readonly frozen?: string;
    readonly json?: boolean;
    readonly weight?: string | false;
  };

const PREDICTIONS = "predictions.csv";

export async function runTrain(data: string, flags: TrainFlags): Promise<void> {
  const { out, audit, json, frozen, weight, edges, hyperedges, directed, encoding, decimal, ...rest } = flags;
  const options: FitOptions = { ...rest, weight: weight === false ? null : weight, onWarning: warn };
  // Whatever can be refused is refused before the reading and the training.
  checkOptions("fit", options, FIT_RULES);
  if (audit !== undefined) await refuseToOverwrite(audit, [data, edges, hyperedges]);
  if (out !== undefined) {
    await refuseToOverwrite(join(out, PREDICTIONS), [data, edges, hyperedges]);
    await checkModelFolder(out, [PREDICTIONS]);
  }
  if (frozen !== undefined && out !== undefined)
    await refuseToOverwrite(join(out, "model.json"), [join(frozen, "model.json")]);

  const base = frozen === undefined ? undefined : await load(frozen, { backend: flags.backend, onWarning: warn });
  const graph = await readData(data, { edges, hyperedges, directed, encoding, decimal });
  const { checkpoint = out } = options;
  const model = await holdingCheckpoint(checkpoint, async () => {
    const fitted = await namingSource(data, () => fit(graph, { ...options, checkpoint, frozen: base }));
    if (out !== undefined) {
      const predictions = fitted.predict(graph);
      await fitted.save(out);
      await writeAtomically(join(out, PREDICTIONS), predictionText("csv", fitted, predictions));
    }
    return fitted;
  });
  if (audit !== undefined) await writeAtomically(audit, `${toJson(model.audit(graph))}\n`);
  console.log(json ? toJson(model.report) : summary(model, graph, out));
}
