// RPS's voting ensemble: the training labels are hashed into parts, and each model is made from one part alone.
import { hashIntoParts, type Scene } from "@graphsure/conformal";
import {
  argMax,
  type Graphs,
  InputError,
  type Labels,
  labelsAt,
  type Outputs,
  outputRow,
  type Target,
  type Warn,
  warnOnConsole,
} from "@graphsure/core";
import { memberSeed } from "@graphsure/gnn";
import { designFor } from "../design.ts";
import { planFor } from "../fit.ts";
import { infer, sceneFor } from "../network.ts";
import { FIT_DEFAULTS, type FitOptions } from "../options.ts";
import { checkOutputs } from "../predictor/predictions.ts";
import { keysOf } from "../predictor/predictor.ts";
import type { Prepared } from "../prepare.ts";
import { trainOn } from "../train-network.ts";
import { DEFAULT_MODELS, partOptions } from "./options.ts";
import { prepareBlind } from "./prepare.ts";
import type { PoisonOptions } from "./types.ts";

export interface Voted {
  readonly scene: Scene;
  readonly target: Target;
  readonly model: string;
  readonly voters: number;
  /** [rows, classes]: the number of votes, or a lone model's probabilities. */
  readonly votes: Outputs;
  keyOf(row: number): string;
}

const DEFAULT_VOTERS = 10;

/** Every part would repeat the same warnings. */
function warnOnce(warn: Warn): Warn {
  const said = new Set<string>();
  return (message) => {
    if (said.size < said.add(message).size) warn(message);
  };
}

async function outputsOfPart(
  all: Prepared,
  train: Labels<"train">,
  scene: Scene,
  options: FitOptions,
): Promise<Outputs> {
  const prepared = { ...all, target: { ...all.target, labels: { ...all.target.labels, train } } };
  const design = await designFor(prepared, planFor(prepared, options), options);
  const { weights } = await trainOn(prepared, design, options);
  const { outputs } = infer({ ...design, weights }, all.inputs, scene);
  design.compute.trim(0);
  checkOutputs(all.items, outputs);
  return outputs;
}

export async function vote(input: Graphs, given: PoisonOptions): Promise<Voted> {
  const { classes, seed = FIT_DEFAULTS.seed, trainingParts: voters = DEFAULT_VOTERS } = given;
  const warn = warnOnce(given.onWarning ?? warnOnConsole);
  const options = { ...partOptions(given), onWarning: warn };
  const prepared = prepareBlind(input, options, [...classes], warn);
  const [{ items, target }, scene] = [prepared, sceneFor(prepared, seed)];
  const { train } = target.labels;
  if (train.rows.length === 0)
    throw new InputError(`No ${items.level} in the training share has a label. Label more, or raise that share.`);
  const parts = hashIntoParts(Array.from(train.rows, scene.identity), voters, seed, "training parts");
  const thin = parts.filter(({ length }) => length < classes.length).length;
  if (thin > 0)
    warn(
      `${thin} of ${voters} training parts have fewer labels than there are classes, so their votes are poor and the sets large. Label more, or lower trainingParts.`,
    );

  const [rows, columns, model] = [items.count, classes.length, given.model ?? DEFAULT_MODELS[items.level]];
  const votes = { rows, columns, values: new Float64Array(rows * columns) };
  for (const [part, places] of parts.entries()) {
    const own = { ...options, model, seed: memberSeed(seed, part) };
    // A part without a label votes for the first class, so that the number of votes is fixed.
    const outputs = places.length > 0 ? await outputsOfPart(prepared, labelsAt(train, places), scene, own) : undefined;
    if (voters === 1 && outputs) votes.values.set(outputs.values);
    else for (let row = 0; row < rows; row++) outputRow(votes, row)[outputs ? argMax(outputRow(outputs, row)) : 0]++;
  }
  return {
    scene,
    target,
    model: typeof model === "object" ? model.name : model,
    voters,
    votes,
    keyOf: keysOf(input, items),
  };
}
