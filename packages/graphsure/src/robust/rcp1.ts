// RCP1 in a model: calibration under a draw of noise for each row, and every prediction under a fresh one.

import { type Scene, shiftedChance } from "@graphsure/conformal";
import { type Graphs, once, seededRandom, type Warn } from "@graphsure/core";
import type { FeatureNoise } from "@graphsure/gnn";
import type { Model } from "../model.ts";
import type { ModelState } from "../model-state.ts";
import { type Encoded, type FullInference, inferenceOf, type Network, readingOf } from "../network.ts";
import type { ConformalJob } from "../predictor/conformalise.ts";
import type { Reading, Subject } from "../predictor/state.ts";
import type { Prepared } from "../prepare.ts";
import { noiseOn, noiseSource } from "./draws.ts";
import { narrowed } from "./narrow.ts";
import { separatePasses, sharedPass } from "./passes.ts";

export type CalibrationInference = FullInference & Pick<ConformalJob, "comparable">;

/** This noise need not be secret: the guarantee holds against someone who knows the threshold. */
export async function inferForCalibration(
  network: Network,
  { inputs, target }: Prepared,
  { noise, seed }: { readonly noise: FeatureNoise; readonly seed: number },
  signal?: AbortSignal,
): Promise<CalibrationInference> {
  const [job, random] = [narrowed({ network, inputs, noise }), seededRandom(seed, "calibration noise")];
  const shared = sharedPass(job, random);
  const separate = await separatePasses(job, shared, target.labels.calibration.rows, random, signal);
  return { ...inferenceOf(network, separate), comparable: inferenceOf(network, shared).outputs };
}

/** A fingerprint holds 8 digits each for the keys, the edges, the node features, and any edge features. */
function withoutNodeFeatures(fingerprint: string): string {
  return fingerprint.slice(0, 16) + fingerprint.slice(24);
}

export type NoisyReader = (encoded: Encoded, scene: Scene, subject: Subject) => Reading;

/** For a model with a radius. */
export function noisyReader(
  { report, encoding, graph }: ModelState,
  network: Network,
  noiseSeed: number | undefined,
  warn: Warn,
): NoisyReader | undefined {
  if (!report.robust || !report.noise) return undefined;
  if (noiseSeed !== undefined) warn("With noiseSeed, the radius is not certified against anyone who knows the seed.");
  const [noise, random] = [noiseOn(encoding, report.noise), noiseSource(noiseSeed)];
  return (encoded, scene, subject) => {
    const raw = sharedPass(narrowed({ network, inputs: encoded.inputs, noise }), random);
    // A graph's own uniform number is a hash of its features, which a perturbation could choose.
    const uniforms = once(() => new Float64Array(encoded.items.count).map(() => random()));
    const reading = readingOf(encoded, { ...scene, uniforms }, inferenceOf(network, raw), subject);
    const isSame = withoutNodeFeatures(reading.fingerprint) === withoutNodeFeatures(graph.fingerprint);
    // The threshold must never be set again from features that may have been perturbed.
    return { ...reading, markOf: undefined, fingerprint: isSame ? graph.fingerprint : reading.fingerprint };
  };
}

/** The same model, whose p-values keep their meaning under a radius. */
export function certifiedModel(model: Model): Model {
  const { robust, noise } = model.report;
  if (!robust || !noise) return model;
  const shift = robust.radius / noise;
  return {
    ...model,
    pValues(data: Graphs) {
      const [all, raised] = [model.pValues(data), new Map<number, number>()];
      for (const own of all.values()) {
        for (const [answer, pValue] of Object.entries(own)) {
          if (!raised.has(pValue)) raised.set(pValue, shiftedChance(pValue, shift));
          own[answer] = raised.get(pValue) as number;
        }
      }
      return all;
    },
  };
}
