import { PART_COUNT_RULE, PARTITION_RULE } from "@graphsure/conformal";
import { checkOptions, LIMITS, type Rule, refuseOption } from "@graphsure/core";
import { BACKBONE_RULES } from "@graphsure/gnn";
import { isClassList } from "../calibrate/from-arrays.ts";
import { FIT_RULES, type FitOptions } from "../options.ts";
import type { PerPartOption, PoisonOptions } from "./types.ts";

const PER_PART: readonly PerPartOption[] = [
  ...(["target", "level", "features", "edgeFeatures", "walkSteps", "direction", "weight", "pooling", "split"] as const),
  ...(["alpha", "seed", "epochs", "lr", "weightDecay", "batchSize", "neighbours", "memory"] as const),
  ...(["backend", "threads", "onWarning", "signal"] as const),
];

const RULES: Record<string, Rule> = {
  classes: {
    expected: `an array of 2 to ${LIMITS.classes} distinct strings, numbers or booleans`,
    accepts: (list) => isClassList(list) && list.length >= 2 && list.length <= LIMITS.classes,
  },
  trainingParts: PART_COUNT_RULE,
  calibrationParts: PART_COUNT_RULE,
  rule: PARTITION_RULE,
  model: FIT_RULES.model,
  ...BACKBONE_RULES,
  ...Object.fromEntries(PER_PART.map((name) => [name, FIT_RULES[name]])),
};

export const DEFAULT_MODELS = { node: "appnp", edge: "sage", graph: "gin" } as const;
/** No model stops early, since that would take labels from a part that has few. */
const DEFAULT_EPOCHS = 100;

export function checkPoisonOptions(options: PoisonOptions): void {
  checkOptions("fitAgainstPoison", options, RULES);
  if (options.classes === undefined)
    refuseOption("classes", "is needed, since a poisoned label could add a class to every model. List them all");
  if ((options.model as string) === "auto")
    refuseOption("model", "is auto, which would let one poisoned label choose every model. Name one");
  if (typeof options.split === "string" && options.split.startsWith("stratified"))
    refuseOption("split", "is stratified, which would let one poisoned label move the others. Give shares alone");
}

/** The options of one part's training. None depends on a label. */
export function partOptions({ classes, trainingParts, calibrationParts, rule, ...options }: PoisonOptions): FitOptions {
  const { epochs = DEFAULT_EPOCHS } = options;
  return { ...options, epochs, task: "classification", method: "split", progress: false };
}
