// A corrector of a few weights, shared by all classes, over the outputs and the known labels of a row's neighbours.
// For numbers it shifts the value, and predicts the size of the error that is left.
import { emptyCsr, joinLabels, labelsAt, meanOver, outputRow, type SomeLabels, selectRows } from "@graphsure/core";
import type { Scene } from "../scene.ts";
import { estimateColumn, hasQuantiles } from "../scores/bands.ts";
import type { Estimates } from "../scores/score.ts";
import type { Correction, Corrector, CorrectorJob } from "./corrector.ts";
import { crossEntropyOf, fitTerms, type OutputLoss, storedVector, storeVectors, weightedSum } from "./linear.ts";
import { softmaxRows } from "./logits.ts";
import { CLASS_TERMS, classTerms, SHIFT_TERMS, SPREAD_TERMS, valueTerms } from "./neighbour-terms.ts";
import { fittingLabels, unseenLabels } from "./withheld.ts";

/** The pull toward changing nothing, as a number of labels' worth. */
const PULL = { classes: 2, shift: 1, spread: 20 };
const FOLDS = 5;

type Settings = Correction["settings"];
type Terms = Readonly<Record<string, Iterable<Float64Array>>>;

/** The two kinds of corrector. Terms, like estimates, have a row for each row. */
interface Kind {
  settings(known: SomeLabels): Settings;
  terms(estimates: Estimates, scene: Scene, known: SomeLabels, settings: Settings): Terms;
  fit(terms: Terms, estimates: Estimates, truths: Float64Array, settings: Settings): Correction["weights"];
  apply(terms: Terms, estimates: Estimates, correction: Correction): Estimates;
}

const FOR_CLASSES: Kind = {
  settings: () => ({}),
  terms: (estimates, scene, known) => ({ logits: classTerms(estimates, scene.neighbours(), known, scene.isSymmetric) }),
  fit: ({ logits }, _, truths) =>
    storeVectors({ logits: fitTerms([...logits], crossEntropyOf(truths), [1], PULL.classes / truths.length) }),
  apply: ({ logits }, { columns, scale }, correction) => ({
    ...softmaxRows(weightedSum(logits, storedVector(correction, "logits", CLASS_TERMS)), columns),
    scale,
  }),
};

/** The mean of a loss of each output, which is given with its slope. */
function meanLoss(lossAt: (output: number, row: number) => [loss: number, slope: number]): OutputLoss {
  return (outputs) =>
    meanOver(outputs.length, (row) => {
      const [loss, slope] = lossAt(outputs[row], row);
      outputs[row] = slope / outputs.length;
      return loss;
    }) ?? 0;
}

const FOR_VALUES: Kind = {
  settings({ values }) {
    const mean = meanOver(values.length, (at) => values[at]) ?? 0;
    return { mean, deviation: Math.sqrt(meanOver(values.length, (at) => (values[at] - mean) ** 2) ?? 0) || 1 };
  },
  terms(estimates, scene, known, settings) {
    const [mean, deviation, { rows }] = [Number(settings.mean), Number(settings.deviation), estimates];
    const standard = (value: number): number => (value - mean) / deviation;
    const widths = new Float64Array(rows).map((_, row) => {
      const own = outputRow(estimates, row);
      return (estimates.scale?.[row] ?? (hasQuantiles(estimates) ? own[2] - own[1] : 0)) / deviation;
    });
    const neighbours = scene.neighbours();
    const twins =
      scene.items.level === "edge"
        ? { ...neighbours, values: neighbours.values.map((shared) => (shared > 1 ? 1 : 0)) }
        : emptyCsr(rows, rows);
    const labels = { rows: known.rows, values: known.values.map(standard) };
    return {
      ...valueTerms(
        estimateColumn(estimates, 0).map(standard),
        widths,
        { neighbours, twins, isSymmetric: scene.isSymmetric },
        labels,
      ),
    };
  },
  fit(terms, estimates, truths, { deviation }) {
    const errors = estimateColumn(estimates, 0).map((value, row) => (truths[row] - value) / Number(deviation));
    const typical = (sizes: Float64Array): number =>
      Math.max(1e-6, meanOver(sizes.length, (at) => Math.abs(sizes[at])) ?? 0);
    const unit = typical(errors);
    // Squared near zero and absolute far from it, so that an outlier does not set the weights.
    const robust = meanLoss((shift, row) => {
      const error = (shift - errors[row]) / unit;
      return [Math.hypot(1, error), error / Math.hypot(1, error) / unit];
    });
    const shift = fitTerms([...terms.shift], robust, [], PULL.shift / truths.length);
    const left = weightedSum(terms.shift, shift).map((moved, row) => Math.abs(errors[row] - moved));
    // The Laplace likelihood: |error| / s + log s.
    const laplace = meanLoss((logScale, row) => {
      const ratio = left[row] * Math.exp(-logScale);
      return [ratio + logScale, 1 - ratio];
    });
    const spread = fitTerms([...terms.spread], laplace, [Math.log(typical(left))], PULL.spread / truths.length);
    return storeVectors({ shift, spread, floor: Float32Array.of(typical(left) / 4) });
  },
  apply(terms, { rows, columns, values }, correction) {
    const deviation = Number(correction.settings.deviation);
    const shifts = weightedSum(terms.shift, storedVector(correction, "shift", SHIFT_TERMS));
    const [floor] = storedVector(correction, "floor", 1);
    const logScales = weightedSum(terms.spread, storedVector(correction, "spread", SPREAD_TERMS));
    return {
      rows,
      columns,
      values: values.map((value, at) => value + deviation * shifts[Math.floor(at / columns)]),
      scale: logScales.map((logScale) => deviation * (floor + Math.exp(Math.min(logScale, 20)))),
    };
  },
};

function termsAt(terms: Terms, rows: Int32Array, count: number): Terms {
  const select = (values: Float64Array): Float64Array =>
    selectRows({ rows: count, columns: values.length / count, values }, rows).values;
  return Object.fromEntries(Object.entries(terms).map(([name, list]) => [name, Array.from(list, select)]));
}

export interface CrossFitted {
  readonly correction: Correction;
  /** The corrected outputs of the labels' rows, each by weights that were fitted without it. */
  heldOut(): { readonly labels: SomeLabels; readonly estimates: Estimates };
}

/** Up to this many outputs, all terms are held at once while fitting, so that they need not be made again to apply them. */
export const MOST_KEPT_OUTPUTS = 20_000_000;

/** By the outputs that it was fitted on. Making the terms takes several passes over all edges. */
const fitted = new WeakMap<Float64Array, { correction: Correction; scene: Scene; corrected: Estimates }>();

export function fitNeighbours(job: CorrectorJob): CrossFitted {
  const { task, estimates, scene, labels } = job;
  const kind = task === "regression" ? FOR_VALUES : FOR_CLASSES;
  const fitting = fittingLabels("neighbours", job);
  const known = joinLabels(labels.train, unseenLabels(labels));
  const settings = { ...kind.settings(known), task };
  const lazy = kind.terms(estimates, scene, known, settings);
  const kept =
    estimates.values.length <= MOST_KEPT_OUTPUTS
      ? Object.fromEntries(Object.entries(lazy).map(([name, list]) => [name, [...list]]))
      : undefined;
  const terms = termsAt(kept ?? lazy, fitting.rows, estimates.rows);
  const count = fitting.rows.length;
  const partOf = (places: Int32Array): [Terms, Estimates] => [
    termsAt(terms, places, count),
    selectRows(estimates, labelsAt(fitting, places).rows),
  ];
  const fitOn = (places: Int32Array): Correction => ({
    settings,
    weights: kind.fit(...partOf(places), labelsAt(fitting, places).values, settings),
  });
  const all = Int32Array.from(fitting.rows.keys());
  const correction = {
    ...fitOn(all),
    known: { identities: Array.from(known.rows, scene.identity), values: [...known.values] },
  };
  if (kept) fitted.set(estimates.values, { correction, scene, corrected: kind.apply(kept, estimates, correction) });
  return {
    correction,
    heldOut() {
      const { columns } = estimates;
      const [values, scale] = [new Float64Array(count * columns), new Float64Array(count).fill(1)];
      for (let fold = 0; fold < FOLDS; fold++) {
        const [first, end] = [fold, fold + 1].map((edge) => Math.round((edge * count) / FOLDS));
        const own = kind.apply(...partOf(all.slice(first, end)), fitOn(all.filter((at) => at < first || at >= end)));
        values.set(own.values, first * columns);
        if (own.scale) scale.set(own.scale, first);
      }
      return { labels: fitting, estimates: { rows: count, columns, values, scale } };
    },
  };
}

export const neighbours: Corrector = {
  fit: async (job) => fitNeighbours(job).correction,
  apply(correction, estimates, scene) {
    const own = fitted.get(estimates.values);
    if (own?.correction === correction && own.scene === scene) return structuredClone(own.corrected);
    const kind = correction.settings.task === "regression" ? FOR_VALUES : FOR_CLASSES;
    const { identities = [], values = [] } = correction.known ?? {};
    const rows = scene.locate(identities);
    const known = {
      rows: rows.filter((row) => row >= 0),
      values: Float64Array.from(values).filter((_, at) => rows[at] >= 0),
    };
    return kind.apply(kind.terms(estimates, scene, known, correction.settings), estimates, correction);
  },
};
