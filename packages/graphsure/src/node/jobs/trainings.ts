// The jobs that train without calibrating: a member of an ensemble, and a trial.
import { type Graphs, InputError, type Labels, optionName } from "@graphsure/core";
import { courseOn, runExits } from "@graphsure/early-exit";
import { memberSeed } from "@graphsure/gnn";
import { settle } from "../../fit.ts";
import { infer, sceneFor } from "../../network.ts";
import type { FitOptions } from "../../options.ts";
import { checkOutputs } from "../../predictor/predictions.ts";
import { measure } from "../../report.ts";
import { policyFor, trainOn } from "../../train-network.ts";
import { nodePlatform } from "../platform.ts";
import type { Results } from "./results.ts";

export async function trainMember(graphs: Graphs, options: FitOptions, member: number): Promise<Results["member"]> {
  const { prepared, design } = await settle(nodePlatform, graphs, options);
  const { architecture, settings } = design;
  // The seeds are those of `trainMembers`.
  const seed = memberSeed(settings.seed, member);
  const sampling = architecture.sampling && { ...architecture.sampling, members: undefined };
  const alone = { ...design, settings: { ...settings, seed }, architecture: { ...architecture, sampling } };
  const trained = await trainOn(prepared, alone, options);
  return { ...trained, settings: JSON.stringify(settings) };
}

const NO_TEST: Labels<"test"> = { part: "test", rows: new Int32Array(0), values: new Float64Array(0) };
const NO_ANSWERS = { lower: new Float64Array(0), upper: new Float64Array(0) };

/** Only the design's labels are read, and those are the training and validation ones. */
export async function runTrial(graphs: Graphs, options: FitOptions): Promise<Results["trial"]> {
  const start = performance.now();
  const { prepared, design } = await settle(nodePlatform, graphs, options);
  const [{ items, inputs, target }, { labels, settings }] = [prepared, design];
  if (labels.validation.rows.length === 0)
    throw new InputError(
      `Trials are compared on validation labels, and there are none. Give ${optionName("split")} a share for them.`,
    );
  const { weights, epochs } = await trainOn(prepared, design, options);
  const policy = await policyFor(prepared, design, weights, options.signal);
  const network = { ...design, weights, knownEdges: () => labels.train };
  const { outputs } = policy
    ? runExits(courseOn(policy.exits, inputs))
    : infer(network, inputs, sceneFor(prepared, settings.seed));
  design.compute.trim(0);
  checkOutputs(items, outputs);
  const validation = measure(target.task, outputs, NO_ANSWERS, NO_TEST, labels.validation);
  return { validation, epochs, seconds: (performance.now() - start) / 1000 };
}
