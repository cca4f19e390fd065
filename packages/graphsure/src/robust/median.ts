// Median smoothing of a model's uncertainty. One noisy pass serves every row, since each row's bounds stand alone.

import {
  boundsAtRank,
  checkNeeded,
  FAILURE_RULE,
  LENGTH_RULE,
  lowerRank,
  type MedianBounds,
} from "@graphsure/conformal";
import { encodeInputs, type Graphs, InputError, itemsOf, oneOf, refuseOption, wholeNumber } from "@graphsure/core";
import { type Uncertainty, yieldToEventLoop } from "@graphsure/gnn";
import { insideOf, type Model } from "../model.ts";
import { inferenceOf, sceneFor } from "../network.ts";
import { keysOf } from "../predictor/predictor.ts";
import { SHARED_RULES } from "../shared-options.ts";
import { completed, MEASURES } from "../uncertainty/measures.ts";
import { noiseOn, noiseSource } from "./draws.ts";
import { narrowed } from "./narrow.ts";
import { ROBUST_RULES } from "./options.ts";
import { sharedPass } from "./passes.ts";

export interface CertifyOptions {
  /** In the L2 norm over the node features as the network reads them, like `fit`'s. */
  readonly radius: number;
  /** The deviation of the noise. By default the one that the model was trained with, or else the radius. */
  readonly noise?: number;
  /** By default "total". */
  readonly measure?: keyof Uncertainty;
  /** Noisy passes; by default 1000. */
  readonly samples?: number;
  /** The greatest chance that one row's bounds are wrong; by default 0.01. */
  readonly failure?: number;
  /** For tests: makes the noise repeatable. */
  readonly noiseSeed?: number;
  readonly signal?: AbortSignal;
}

const DEFAULT_SAMPLES = 1000;
/** These take 1 GB. */
const MOST_SCORES = 2 ** 27;

const OPTIONAL_RULES = {
  noise: LENGTH_RULE,
  measure: oneOf(MEASURES),
  samples: wholeNumber(1, 1_000_000),
  failure: FAILURE_RULE,
  noiseSeed: ROBUST_RULES.noiseSeed,
  signal: SHARED_RULES.signal,
};

export async function smoothedUncertainty(
  model: Model,
  input: Graphs,
  options: CertifyOptions,
): Promise<Map<string, MedianBounds>> {
  checkNeeded("certifyUncertainty", options, { radius: LENGTH_RULE }, OPTIONAL_RULES);
  const inside = insideOf(model);
  if (!inside) throw new InputError("certifyUncertainty needs a model from fit or load. Give one, and then the graph.");
  const [{ report, encoding, baseline }, { network, warn }] = [inside.state, inside.runtime];
  if (network.exits) throw new InputError("certifyUncertainty is not for a model with exits. Train one without.");
  const { radius, noise = report.noise ?? radius, measure = "total", samples = DEFAULT_SAMPLES, failure } = options;
  const items = itemsOf(input, { level: report.level });
  if (items.count === 0) return new Map();
  if (items.count * samples > MOST_SCORES)
    refuseOption("samples", `times ${items.count} ${items.level}s is above the limit of ${MOST_SCORES}. Lower it`);
  const rank = lowerRank(samples, { radius, noise, failure });
  if (rank === 0)
    warn(`${samples} samples at noise ${noise} certify nothing at radius ${radius}. Raise the samples or the noise.`);

  const clean = encodeInputs(items, encoding, warn);
  const inputs = { ...clean, known: network.knownEdges?.(sceneFor({ items, inputs: clean, encoding }, report.seed)) };
  const [scores, random] = [new Float64Array(items.count * samples), noiseSource(options.noiseSeed)];
  try {
    const job = narrowed({ network, inputs, noise: noiseOn(encoding, noise) });
    for (let sample = 0; sample < samples; sample++) {
      await yieldToEventLoop();
      options.signal?.throwIfAborted();
      const own = inferenceOf(network, sharedPass(job, random)).uncertainty();
      const measures = own.total || own.epistemic ? completed(own, items, baseline.residual) : own;
      const values =
        measures[measure] ??
        refuseOption(
          "measure",
          `is ${measure}, which this model does not give. Choose another, or train with another head (--head) or as an ensemble (--ensemble)`,
        );
      for (let row = 0; row < items.count; row++) scores[row * samples + sample] = values[row];
    }
  } finally {
    network.compute.trim(0);
  }
  // The array form leaves out the keys that graphology made up for edges.
  const keyOf = keysOf(input, items);
  return new Map(
    Array.from({ length: items.count }, (_, row) => [
      keyOf(row),
      boundsAtRank(scores.subarray(row * samples, (row + 1) * samples), rank),
    ]),
  );
}
