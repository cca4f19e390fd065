// A Dirichlet over the class probabilities, with alpha = 1 + beta. A row's raw outputs start with ln beta.
import { meanRowLoss, overRows, type RowLoss } from "../heads/built-in.ts";
import type { HeadParts } from "../heads/head.ts";
import { digamma, digammaExcess, entropyTerm, entropyTermSlope, trigamma } from "../special/gamma.ts";
import { boundedExp, boundedExpSlope } from "./density.ts";

const sum = (values: Float64Array): number => values.reduce((a, b) => a + b);

export function dirichletEntropy(alphas: Float64Array): number {
  return sum(alphas.map((alpha) => entropyTerm(alpha, 1))) - entropyTerm(sum(alphas), alphas.length);
}

/** Between the class and its probabilities: sum_c p_c d(alpha_c) - d(alpha_0), with d(x) = psi(x + 1) - ln x. */
export function mutualInformation(alphas: Float64Array): number {
  const [total, excess] = [sum(alphas), (x: number): number => digammaExcess(x) + 1 / x];
  return Math.max(0, sum(alphas.map((alpha) => (alpha / total) * excess(alpha))) - excess(total));
}

function countsAt(raw: Float32Array, at: number, classes: number): Float64Array {
  return new Float64Array(classes).map((_, column) => boundedExp(raw[at + column]));
}

/** The expected cross-entropy psi(alpha_0) - psi(alpha_y), less a share of the entropy. */
function bayesianLoss(classes: number, entropyWeight: number): RowLoss {
  return (truth, raw, at, slopes) => {
    const counts = countsAt(raw, at, classes);
    const alphas = counts.map((count) => 1 + count);
    const total = sum(alphas);
    const ofTotal = trigamma(total) + entropyWeight * entropyTermSlope(total, classes);
    for (let column = 0; column < classes; column++) {
      const own =
        (column === truth ? trigamma(alphas[column]) : 0) + entropyWeight * entropyTermSlope(alphas[column], 1);
      slopes[at + column] = (ofTotal - own) * boundedExpSlope(raw[at + column], counts[column]);
    }
    return digamma(total) - digamma(alphas[truth]) - entropyWeight * dirichletEntropy(alphas);
  };
}

export function dirichletParts(
  classes: number,
  width: number,
  entropyWeight: number,
): Required<Pick<HeadParts, "loss" | "read" | "uncertainty">> {
  const alphasAt = (raw: Float32Array, at: number): Float64Array =>
    countsAt(raw, at, classes).map((count) => 1 + count);
  const meanAt = (raw: Float32Array, at: number): Float64Array => {
    const alphas = alphasAt(raw, at);
    const total = sum(alphas);
    return alphas.map((alpha) => alpha / total);
  };
  return {
    loss: meanRowLoss(bayesianLoss(classes, entropyWeight)),
    read(raw) {
      const rows = raw.length / width;
      const values = new Float64Array(rows * classes);
      for (let row = 0; row < rows; row++) values.set(meanAt(raw, row * width), row * classes);
      return { rows, columns: classes, values };
    },
    uncertainty(raw) {
      const total = overRows(raw, width, (at) => 0 - sum(meanAt(raw, at).map((p) => p * Math.log(p))));
      const epistemic = overRows(raw, width, (at) => mutualInformation(alphasAt(raw, at)));
      return {
        total,
        aleatoric: total.map((entropy, row) => Math.max(0, entropy - epistemic[row])),
        epistemic,
        evidence: overRows(raw, width, (at) => sum(countsAt(raw, at, classes))),
      };
    },
  };
}
