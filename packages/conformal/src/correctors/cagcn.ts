// CaGCN (Wang et al. 2021): a network gives each row a temperature, p' = softmax(log p / T). The top class stays.
import { InputError, meanOver, type Outputs, wholeNumber } from "@graphsure/core";
import type { PlainLoss } from "@graphsure/kernels";
import type { Scene } from "../scene.ts";
import type { NetworkCorrector } from "./corrector.ts";
import { type Fold, pooledFolds } from "./folds.ts";
import { logOf, softmaxRow, softmaxRows } from "./logits.ts";
import { type Design, fitDesign, readSettings, runDesign } from "./network.ts";
import { doubts } from "./summaries.ts";

const WIDTH = 16;
const TRAINING = { epochs: 200, patience: 50, lr: 0.01, weightDecay: 5e-3, dropout: 0.5 };
const MOST_LOG_TEMPERATURE = 4;

/** 1 / T, within e^±4. */
function sharpness(output: number): number {
  return Math.exp(MOST_LOG_TEMPERATURE * Math.tanh(output / MOST_LOG_TEMPERATURE));
}

/** The mean of -log p'_y, as a function of the network's outputs [rows, 1]. */
export function temperedLoss({ columns, values }: Outputs, { rows, values: truths }: Fold): PlainLoss {
  const logs = Array.from(rows, (row) => values.slice(row * columns, (row + 1) * columns).map(logOf));
  const p = new Float64Array(columns);
  return (outputs, gradient) =>
    meanOver(rows.length, (at) => {
      const [own, factor] = [logs[at], sharpness(outputs[rows[at]])];
      for (let one = 0; one < columns; one++) p[one] = factor * own[one];
      const logSum = softmaxRow(p, 0, p);
      let slope = -own[truths[at]];
      for (let one = 0; one < columns; one++) slope += p[one] * own[one];
      gradient[rows[at]] += (slope * factor * (1 - (Math.log(factor) / MOST_LOG_TEMPERATURE) ** 2)) / rows.length;
      return logSum - factor * own[truths[at]];
    }) ?? 0;
}

function designOf(estimates: Outputs, scene: Scene, width: number): Design {
  return { inputs: doubts(estimates, scene), hops: 1, width, outputs: 1 };
}

export const cagcn: NetworkCorrector = (compute) => ({
  async fit(job) {
    if (job.task !== "classification")
      throw new InputError("CaGCN rescales class probabilities, but the target holds numbers. Choose another method.");
    const { fitting, stopping } = pooledFolds("cagcn", job);
    const [loss, measure] = [fitting, stopping].map((fold) => temperedLoss(job.estimates, fold));
    const design = designOf(job.estimates, job.scene, WIDTH);
    const lesson = { ...TRAINING, loss: () => loss, lossRows: fitting.rows, measure, measureRows: stopping.rows };
    const { weights, bestEpoch } = await fitDesign(compute, job, design, lesson);
    return { settings: { width: WIDTH, bestEpoch }, weights };
  },

  apply(correction, estimates, scene) {
    const { width } = readSettings<{ width: number }>("CaGCN", correction, { width: wholeNumber(1, 4096) });
    const outputs = runDesign(compute, correction, designOf(estimates, scene, width), scene);
    const [{ columns }, factors] = [estimates, Float64Array.from(outputs).map(sharpness)];
    const logits = estimates.values.map((p, at) => logOf(p) * factors[Math.floor(at / columns)]);
    return { ...estimates, ...softmaxRows(logits, columns) };
  },
});
