// NatPN's posterior for a real value, a normal-inverse-gamma. A row's raw outputs start with ln n, mu and ln s^2.
// With the prior's count 1, mean 0 and variance 100:
//   n' = 1 + n,  m = n mu / n',  V = (100 + n s^2) / n' + n mu^2 / n'^2,  a = n' / 2,  b = a V
import { meanRowLoss, overRows, type RowLoss, readEnds } from "../heads/built-in.ts";
import type { HeadParts } from "../heads/head.ts";
import { digammaExcess, entropyTerm, entropyTermSlope, LOG_TWO_PI, trigamma } from "../special/gamma.ts";
import { studentReach } from "../special/reaches.ts";
import { boundedExp, boundedExpSlope } from "./density.ts";

const PRIOR_VARIANCE = 100;

export interface NormalPosterior {
  /** n', m and V. */
  readonly count: number;
  readonly mean: number;
  readonly variance: number;
}

export function normalPosterior(raw: ArrayLike<number>, at: number): NormalPosterior {
  const [evidence, mu, noise] = [boundedExp(raw[at]), raw[at + 1], boundedExp(raw[at + 2])];
  const count = 1 + evidence;
  const share = evidence / count;
  return { count, mean: share * mu, variance: (PRIOR_VARIANCE + share * mu * mu) / count + share * noise };
}

export function expectedLogLikelihood({ count, mean, variance }: NormalPosterior, truth: number): number {
  return (digammaExcess(count / 2) - (truth - mean) ** 2 / variance - 1 / count - Math.log(variance) - LOG_TWO_PI) / 2;
}

export function normalPosteriorEntropy({ count, variance }: NormalPosterior): number {
  return (1 + LOG_TWO_PI - Math.log(count)) / 2 + 1.5 * Math.log((count * variance) / 2) + entropyTerm(count / 2, -1.5);
}

function normalLoss(entropyWeight: number): RowLoss {
  return (truth, raw, at, slopes) => {
    const posterior = normalPosterior(raw, at);
    const { count, mean, variance } = posterior;
    const [evidence, mu, noise] = [boundedExp(raw[at]), raw[at + 1], boundedExp(raw[at + 2])];
    const dMean = (mean - truth) / variance;
    const dVariance = (0.5 - 1.5 * entropyWeight) / variance - (dMean * dMean) / 2;
    const ofLikelihood = -(1 / count ** 2 + trigamma(count / 2) / 2 - 1 / count) / 2;
    const ofEntropy = 1 / count + entropyTermSlope(count / 2, -1.5) / 2;
    const ofMoments =
      (dMean * mu + dVariance * (noise - PRIOR_VARIANCE + (mu * mu * (1 - evidence)) / count)) / count ** 2;
    slopes[at] = (ofLikelihood - entropyWeight * ofEntropy + ofMoments) * boundedExpSlope(raw[at], evidence);
    slopes[at + 1] = (evidence / count) * (dMean + (2 * dVariance * mu) / count);
    slopes[at + 2] = (evidence / count) * dVariance * boundedExpSlope(raw[at + 2], noise);
    return -expectedLogLikelihood(posterior, truth) - entropyWeight * normalPosteriorEntropy(posterior);
  };
}

/** The predictive is Student's t with n' degrees of freedom and the squared scale V + V / n'. It may have no variance. */
export function normalParts(
  alpha: number,
  width: number,
  entropyWeight: number,
): Required<Pick<HeadParts, "loss" | "read" | "uncertainty">> {
  const reachAt = studentReach(alpha);
  return {
    loss: meanRowLoss(normalLoss(entropyWeight)),
    read: readEnds(width, (raw, at) => {
      const { count, mean, variance } = normalPosterior(raw, at);
      const reach = reachAt(count) * Math.sqrt(variance + variance / count);
      return [mean, mean - reach, mean + reach];
    }),
    uncertainty(raw) {
      const evidence = overRows(raw, width, (at) => boundedExp(raw[at]));
      const aleatoric = overRows(raw, width, (at) => Math.sqrt(normalPosterior(raw, at).variance));
      const epistemic = aleatoric.map((deviation, row) => deviation / Math.sqrt(1 + evidence[row]));
      return { total: aleatoric.map((own, row) => Math.hypot(own, epistemic[row])), aleatoric, epistemic, evidence };
    },
  };
}

/** NatPE: evidence adds up, and weighs the members' first two moments. */
export function poolNormals(samples: readonly Float32Array[], passes: number): Float32Array {
  const pooled = new Float32Array(samples[0].length);
  for (let at = 0; at < pooled.length; at += 3) {
    const weighed = (term: (raw: Float32Array) => number): number =>
      samples.reduce((sum, raw) => sum + boundedExp(raw[at]) * term(raw), 0);
    const evidence = weighed(() => 1);
    const mu = weighed((raw) => raw[at + 1]) / evidence;
    const noise = weighed((raw) => boundedExp(raw[at + 2]) + (raw[at + 1] - mu) ** 2) / evidence;
    pooled.set([Math.log(evidence / passes), mu, Math.log(noise)], at);
  }
  return pooled;
}
