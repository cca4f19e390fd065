// The package's base models, by the name of their data, and trained once for all the cases that share them.
import type { ArrayGraph } from "@graphsure/core";
import { readGraph } from "@graphsure/core/node";
import {
  type BaseModel,
  baseModel as trainedModel,
} from "../packages/graphsure/src/node/suites/protocols/base-models.ts";
import type { FitOptions } from "../packages/graphsure/src/options.ts";
import { kept } from "./kept.ts";
import { quiet } from "./suite.ts";

export { ALPHA, type BaseModel, validationLoss } from "../packages/graphsure/src/node/suites/protocols/base-models.ts";

/** `data` is read, unless it only names the `graph` that is given. */
export async function baseModel(data: string, settings: FitOptions, graph?: ArrayGraph): Promise<BaseModel> {
  const input = graph ?? (await readGraph(data, { form: "arrays", onWarning: quiet.onWarning }));
  return trainedModel(input, { ...quiet, ...settings }, (train) => kept(data, settings, train));
}
