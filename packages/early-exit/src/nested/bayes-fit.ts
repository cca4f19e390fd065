// Bayesian linear regression on an exit's states. Its noise and its prior's variance maximise the evidence.
import type { DenseMatrix, SomeLabels } from "@graphsure/core";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import type { BayesHead } from "./gaussian.ts";

const MOST_ROUNDS = 200;
const TOLERANCE = 1e-8;
/** For a standardised target. The evidence may be greatest at a variance of 0. */
const LEAST_VARIANCE = 1e-12;

const sumOf = (values: readonly number[], term: (value: number, at: number) => number): number =>
  values.reduce((sum, value, at) => sum + term(value, at), 0);

/** `prior` is w0, with the bias last. The posterior is S = (X'X / noise + I / spread)^-1, mean = w0 + S X'(y - X w0) / noise. */
export function fitBayesHead(states: DenseMatrix, { rows, values }: SomeLabels, prior: readonly number[]): BayesHead {
  const { columns } = states;
  const features = new Matrix(
    Array.from(rows, (row) => [...states.values.subarray(row * columns, (row + 1) * columns), 1]),
  );
  const residuals = Matrix.columnVector(values).sub(features.mmul(Matrix.columnVector(prior)));
  // In the eigenvectors of X'X the posterior is diagonal, so a round costs one pass over the eigenvalues.
  const eigen = new EigenvalueDecomposition(features.gram(), { assumeSymmetric: true });
  const axes = eigen.eigenvectorMatrix;
  const energies = eigen.realEigenvalues.map((energy) => Math.max(0, energy));
  const pulls = axes.transposeMultiply(features.transposeMultiply(residuals)).to1DArray();
  const priorError = residuals.dot(residuals);

  let [noise, spread] = [Math.max(LEAST_VARIANCE, priorError / rows.length), 1];
  const shifts = (): number[] => pulls.map((pull, at) => pull / (energies[at] + noise / spread));
  for (let round = 0, change = 1; round < MOST_ROUNDS && change > TOLERANCE; round++) {
    const moves = shifts();
    // g: the number of weights that the labels determine.
    const determined = sumOf(energies, (energy) => energy / (energy + noise / spread));
    const error = priorError - sumOf(moves, (move, at) => move * (2 * pulls[at] - energies[at] * move));
    const nextSpread = Math.max(LEAST_VARIANCE, sumOf(moves, (move) => move * move) / determined);
    const nextNoise = Math.max(LEAST_VARIANCE, error / Math.max(1, rows.length - determined));
    change = Math.abs(nextSpread / spread - 1) + Math.abs(nextNoise / noise - 1);
    [noise, spread] = [nextNoise, nextSpread];
  }

  const variances = energies.map((energy) => 1 / (energy / noise + 1 / spread));
  const covariance = axes.clone().mulRowVector(variances).mmul(axes.transpose());
  return {
    noise,
    mean: axes.mmul(Matrix.columnVector(shifts())).add(Matrix.columnVector(prior)).to1DArray(),
    covariance: covariance.to2DArray().flatMap((line, at) => line.slice(0, at + 1)),
  };
}
