// RR-GNN's residual model: a network predicts the size of each row's error, which scales its score.
// scale = m (R + beta), with m the mean error and R = softplus(output + log(e - 1)), which starts at 1.
import { type Csr, type DenseMatrix, meanOver, type Outputs, wholeNumber } from "@graphsure/core";
import type { PlainLoss } from "@graphsure/kernels";
import type { Scene } from "../scene.ts";
import type { NetworkCorrector } from "./corrector.ts";
import { type Fold, pooledFolds } from "./folds.ts";
import { type Design, fitDesign, readSettings, runDesign } from "./network.ts";
import { doubts, errorsOf, POSITIVE, UNIT_RULES, type Units, unitsOf } from "./summaries.ts";

const WIDTH = 32;
const TRAINING = { epochs: 200, patience: 40, lr: 0.01, weightDecay: 5e-3, dropout: 0.5 };
const BETA = { regression: 0.1, classification: 1 };
const LARGEST_FEATURE_SUM = 4;

type Settings = Units & { readonly width: number; readonly beta: number; readonly featureScale: number };

const RULES = { ...UNIT_RULES, width: wholeNumber(1, 4096), beta: POSITIVE, featureScale: POSITIVE };

const START = Math.log(Math.E - 1);

function relativeError(output: number): number {
  return Math.max(output + START, 0) + Math.log1p(Math.exp(-Math.abs(output + START)));
}

/**
 * The mean of log s + e / s, with s = R + beta and e = error / m + beta. Like the squared error it is least where R is
 * the expected error, but a few large errors do not rule it.
 */
export function residualLoss(rows: Int32Array, errors: Float64Array, beta: number): PlainLoss {
  return (outputs, gradient) =>
    meanOver(rows.length, (at) => {
      const expected = relativeError(outputs[rows[at]]);
      const [scale, error] = [expected + beta, errors[at] + beta];
      // softplus' = 1 - exp(-softplus)
      gradient[rows[at]] -= (((scale - error) / scale ** 2) * Math.expm1(-expected)) / rows.length;
      return Math.log(scale) + error / scale;
    }) ?? 0;
}

/** Adam moves a hidden unit by the sum of its inputs' sizes, so many features would drown the estimates unless shrunk. */
function featureScaleOf({ rows, values }: Csr | DenseMatrix): number {
  return Math.min(1, (LARGEST_FEATURE_SUM * rows) / values.reduce((sum, value) => sum + Math.abs(value), 0));
}

function designOf(settings: Settings, estimates: Outputs, scene: Scene): Design {
  const features = scene.features();
  return {
    inputs: doubts(estimates, scene, settings),
    features: { ...features, values: features.values.map((value) => value * settings.featureScale) },
    hops: 1,
    width: settings.width,
    outputs: 1,
  };
}

export const rrGnn: NetworkCorrector = (compute) => ({
  async fit(job) {
    const { fitting, stopping } = pooledFolds("rr-gnn", job);
    const settings = {
      ...unitsOf(job, fitting),
      width: WIDTH,
      beta: BETA[job.task],
      featureScale: featureScaleOf(job.scene.features()),
    };
    const lossOn = (fold: Fold): PlainLoss =>
      residualLoss(
        fold.rows,
        errorsOf(job, fold).map((error) => error / settings.error),
        settings.beta,
      );
    const [loss, measure] = [fitting, stopping].map(lossOn);
    const design = designOf(settings, job.estimates, job.scene);
    const lesson = { ...TRAINING, loss: () => loss, lossRows: fitting.rows, measure, measureRows: stopping.rows };
    const { weights, bestEpoch } = await fitDesign(compute, job, design, lesson);
    return { settings: { ...settings, bestEpoch }, weights };
  },

  apply(correction, estimates, scene) {
    const settings = readSettings<Settings>("RR-GNN", correction, RULES);
    const outputs = runDesign(compute, correction, designOf(settings, estimates, scene), scene);
    const scale = Float64Array.from(outputs).map((output) => settings.error * (relativeError(output) + settings.beta));
    return { ...estimates, scale };
  },
});
