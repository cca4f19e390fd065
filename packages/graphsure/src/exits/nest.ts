// Calibrates a model's nested sets, once its exit policy is frozen.
import { namedScore, type Plan, type Scene, type ScoreSettings } from "@graphsure/conformal";
import { type GraphInputs, InputError, optionName, type Target, type Warn } from "@graphsure/core";
import {
  courseOn,
  type ExitSettings,
  fitNesting,
  lastLayers,
  type Nesting,
  stagesOf,
  traceExits,
} from "@graphsure/early-exit";
import type { NestedExits } from "../network.ts";
import type { FitOptions } from "../options.ts";
import type { TrainedExits } from "../train-network.ts";

/** Exits and nested sets, as a saved model holds them. */
export interface ExitState extends ExitSettings {
  readonly score: ScoreSettings;
  readonly nesting: Nesting;
}

/** Stopping on a set leaves no later step that could correct or regroup it. */
export function checkSetExit({ exit }: FitOptions, { name, grouping, weighting }: Plan): void {
  const clash = name !== "split" ? "method" : grouping ? "group" : weighting && "importance";
  if (exit === "set" && clash)
    throw new InputError(
      `${optionName(clash)} does not combine with the exit set, whose sets are the nested ones. Leave it out.`,
    );
}

/** Nested sets are made from each exit's own outputs, with no corrector or group. */
export async function nest(
  { exits, settings, plan: { nested } }: TrainedExits,
  { task, alpha, neverEmpty, corrector, score: named }: Plan,
  { inputs, scene, labels }: { readonly inputs: GraphInputs; readonly scene: Scene; readonly labels: Target["labels"] },
  warn: Warn,
): Promise<NestedExits> {
  const head = exits.open.ladder.head.settings;
  const plain = task !== "regression" ? "lac" : head.kind === "quantile" ? "cqr" : "absolute";
  const job = { task, alpha, neverEmpty, score: named && !corrector ? named : namedScore(task, plain) };
  const course = courseOn(exits, inputs);
  // Going in step holds one exit's outputs, but the states of all batches; nodes are one batch anyway.
  const goesInStep = nested === "conformal" && scene.items.level === "node";
  const stages = goesInStep ? stagesOf(course, false) : traceExits(course, nested === "avcs");
  const heads = { layers: lastLayers(exits.open), settings: head };
  const { validation, calibration } = labels;
  // The plain calibration warns of too few labels, and once is enough.
  const nesting = await fitNesting(
    nested,
    { ...job, scene },
    stages,
    heads,
    { validation, calibration },
    nested === "avcs" ? warn : () => {},
  );
  return { ...exits, nesting, job, setSize: settings.setSize };
}
