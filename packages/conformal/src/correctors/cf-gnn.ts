// CF-GNN (Huang et al. 2023): a second network shifts the outputs so that conformal answers get smaller.
import { type DenseMatrix, joinLabels, meanOver, type Outputs, seededRandom, wholeNumber } from "@graphsure/core";
import { quantileLoss, sortEnds } from "@graphsure/gnn";
import type { PlainLoss } from "@graphsure/kernels";
import type { Estimates } from "../scores/score.ts";
import type { CorrectorJob, NetworkCorrector } from "./corrector.ts";
import { checkDisjoint, divide, type Fold, type Folds, pooledFolds } from "./folds.ts";
import { logitsOf, logOf, softmaxRows } from "./logits.ts";
import type { CorrectorName } from "./named.ts";
import { type Design, fitDesign, type Lesson, readSettings, runDesign } from "./network.ts";
import { type Geometry, hardSize, intervals, labelSets, sizeLoss } from "./size-losses.ts";
import { standardised, UNIT_RULES, type Units, unitsOf } from "./summaries.ts";
import { leastFolds } from "./withheld.ts";

const SHAPE = { width: 64, hops: 2 };
const TRAINING = { epochs: 200, patience: 0, lr: 0.005, weightDecay: 5e-4, dropout: 0.5 };
/** The share of the epochs before the size loss comes on. */
const WARM_UP = 0.2;
/** In nats. */
const TAU = 0.5;
const BLUR = 1;
const CONSISTENCY_WEIGHT = 0.1;
/** A size loss that starts above this is scaled down to it, so that it does not drown the others. */
const LARGEST_SIZE_LOSS = 10;

type Settings = Units & { readonly width: number; readonly hops: number };

const RULES = { ...UNIT_RULES, width: wholeNumber(1, 4096), hops: wholeNumber(0, 16) };

/** What differs between classes and numbers. */
export interface Problem {
  readonly geometry: Geometry;
  /** The base's outputs as the losses read them. */
  readonly skip: DenseMatrix;
  /** Labels in the same terms. */
  convert(fold: Fold): Fold;
  predictionLoss(fold: Fold): PlainLoss;
  /** Holds the outputs near the base's while the size loss is on. */
  readonly consistency?: PlainLoss;
}

export function ofClasses({ estimates }: CorrectorJob): Problem {
  const geometry = labelSets(estimates.columns, TAU);
  return {
    geometry,
    skip: logitsOf(estimates),
    convert: (fold) => fold,
    predictionLoss:
      ({ rows, values: truths }) =>
      (logits, gradient) =>
        meanOver(rows.length, (at) => {
          geometry.addScore(logits, rows[at], truths[at], 1 / rows.length, gradient);
          return geometry.score(logits, rows[at], truths[at]);
        }) ?? 0,
  };
}

/** Each row is measured from the base's value, in units of the typical error. */
function ofNumbers({ estimates, alpha }: CorrectorJob, { error }: Units): Problem {
  const { rows: count, columns } = estimates;
  const relative = (value: number, row: number): number => (value - estimates.values[row * columns]) / error;
  const base = Float32Array.from(estimates.values.map((value, at) => relative(value, Math.floor(at / columns))));
  const squaredError =
    ({ rows, values: truths }: Fold): PlainLoss =>
    (values, gradient) =>
      meanOver(rows.length, (at) => {
        const residual = values[rows[at]] - truths[at];
        gradient[rows[at]] += (2 * residual) / rows.length;
        return residual ** 2;
      }) ?? 0;
  return {
    geometry: intervals(columns),
    skip: { rows: count, columns, values: base },
    convert: ({ rows, values }) => ({ rows, values: values.map((value, at) => relative(value, rows[at])) }),
    predictionLoss: (fold) => (columns > 1 ? quantileLoss(fold.rows, fold.values, alpha) : squaredError(fold)),
    consistency(values, gradient) {
      const share = CONSISTENCY_WEIGHT / count;
      let loss = 0;
      for (let at = 0; at < base.length; at++) {
        if (columns > 1 && at % columns === 0) continue;
        loss += share * (values[at] - base[at]) ** 2;
        gradient[at] += 2 * share * (values[at] - base[at]);
      }
      return loss;
    },
  };
}

/** Withheld labels fit and validation labels stop. Where either are too few for that, both are pooled and divided. */
export function foldsOf(name: CorrectorName, job: CorrectorJob): Folds {
  const { withheld, validation } = job.labels;
  const least = leastFolds(name, job.alpha);
  if (!withheld || withheld.rows.length < least.fitting || validation.rows.length < least.stopping)
    return pooledFolds(name, job);
  checkDisjoint(job);
  return { fitting: withheld, stopping: validation };
}

function designOf(settings: Settings, estimates: Outputs): Design {
  const inputs = settings.task === "regression" ? standardised(estimates, settings) : estimates;
  return { inputs, hops: settings.hops, width: settings.width, outputs: estimates.columns };
}

/** The prediction loss on the training labels, and after a warm-up `sizeShare` times the size loss as well. */
export function sizeLesson(job: CorrectorJob, folds: Folds, problem: Problem, sizeShare = 1): Lesson {
  const { geometry, skip, convert, predictionLoss, consistency } = problem;
  const [train, fitting, stopping] = [job.labels.train, folds.fitting, folds.stopping].map(convert);
  const ranking = { alpha: job.alpha, blur: BLUR };
  const prediction = predictionLoss(train.rows.length > 0 ? train : fitting);
  const sizeWeight = sizeShare * Math.min(1, LARGEST_SIZE_LOSS / hardSize(geometry, skip.values, fitting, ranking));
  // New halves in every epoch leave no one threshold to overfit.
  const halves = seededRandom(job.scene.seed, "cf-gnn halves");
  const whole: PlainLoss = (values, gradient) => {
    const [calibration, test] = divide(fitting, Math.ceil(fitting.rows.length / 2), halves);
    const size = sizeLoss(geometry, calibration, test.rows, ranking, sizeWeight);
    return prediction(values, gradient) + size(values, gradient) + (consistency?.(values, gradient) ?? 0);
  };
  return {
    ...TRAINING,
    skip,
    loss: (progress) => (progress < WARM_UP ? prediction : whole),
    lossRows: consistency ? undefined : joinLabels(train, fitting).rows,
    measureRows: stopping.rows,
    measure: (values) => hardSize(geometry, values, stopping, ranking),
  };
}

/** softmax(log p + shifts) */
export function shiftedProbabilities(estimates: Estimates, shifts: Float32Array): Estimates {
  const logits = estimates.values.map((p, at) => logOf(p) + shifts[at]);
  return { ...estimates, ...softmaxRows(logits, estimates.columns) };
}

export const cfGnn: NetworkCorrector = (compute) => ({
  async fit(job) {
    const folds = foldsOf("cf-gnn", job);
    const settings = { ...unitsOf(job, folds.fitting), ...SHAPE };
    const lesson = sizeLesson(job, folds, job.task === "regression" ? ofNumbers(job, settings) : ofClasses(job));
    const { weights, bestEpoch } = await fitDesign(compute, job, designOf(settings, job.estimates), lesson);
    return { settings: { ...settings, bestEpoch }, weights };
  },

  apply(correction, estimates, scene) {
    const settings = readSettings<Settings>("CF-GNN", correction, RULES);
    const shifts = runDesign(compute, correction, designOf(settings, estimates), scene);
    if (settings.task === "classification") return shiftedProbabilities(estimates, shifts);
    const values = estimates.values.map((value, at) => value + settings.error * shifts[at]);
    return { ...estimates, values: estimates.columns > 1 ? sortEnds(values) : values };
  },
});
