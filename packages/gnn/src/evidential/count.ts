// NatPN's posterior for a Poisson rate, Gamma(a = 1 + n rate, b = 1 + n). A row's raw outputs are ln n and ln rate.
import { meanRowLoss, overRows, type RowLoss, readEnds } from "../heads/built-in.ts";
import type { HeadParts } from "../heads/head.ts";
import { digamma, entropyTerm, entropyTermSlope, logGamma, trigamma } from "../special/gamma.ts";
import { normalReach } from "../special/reaches.ts";
import { boundedExp, boundedExpSlope } from "./density.ts";

/** From this mean on, the predictive is taken as normal. */
const NEARLY_NORMAL = 1e4;

function gammaAt(raw: Float32Array, at: number): [a: number, b: number] {
  const evidence = boundedExp(raw[at]);
  return [1 + evidence * boundedExp(raw[at + 1]), 1 + evidence];
}

function countLoss(entropyWeight: number): RowLoss {
  return (truth, raw, at, slopes) => {
    const [[a, b], evidence, rate] = [gammaAt(raw, at), boundedExp(raw[at]), boundedExp(raw[at + 1])];
    const dA = 1 / b - truth * trigamma(a) - entropyWeight * entropyTermSlope(a, 1);
    const dB = (truth + entropyWeight - a / b) / b;
    slopes[at] = (dA * rate + dB) * boundedExpSlope(raw[at], evidence);
    slopes[at + 1] = dA * evidence * boundedExpSlope(raw[at + 1], rate);
    const expected = truth * (digamma(a) - Math.log(b)) - a / b - logGamma(truth + 1);
    return -expected - entropyWeight * (entropyTerm(a, 1) - Math.log(b));
  };
}

/** The quantiles alpha / 2 and 1 - alpha / 2 of the predictive, a negative binomial, whose masses follow by their ratio. */
export function countEnds(a: number, b: number, alpha: number, reach: number): number[] {
  const mean = a / b;
  const deviation = Math.sqrt(mean + mean / b);
  if (!(mean < NEARLY_NORMAL)) return [-reach, reach].map((z) => Math.round(mean + z * deviation));
  const first = Math.max(0, Math.floor(mean - 8 * deviation));
  const sums = new Float64Array(Math.ceil(mean + 12 * deviation) + 40 - first);
  for (let at = 0, mass = 1, sum = 0; at < sums.length; at++) {
    sum += mass;
    sums[at] = sum;
    mass *= (first + at + a) / ((first + at + 1) * (b + 1));
  }
  return [alpha / 2, 1 - alpha / 2].map(
    (level) => first + sums.findIndex((sum) => sum >= level * sums[sums.length - 1]),
  );
}

export function countParts(
  alpha: number,
  entropyWeight: number,
): Required<Pick<HeadParts, "loss" | "read" | "uncertainty">> {
  const reach = normalReach(alpha);
  return {
    loss: meanRowLoss(countLoss(entropyWeight)),
    read: readEnds(2, (raw, at) => {
      const [a, b] = gammaAt(raw, at);
      return [a / b, ...countEnds(a, b, alpha, reach)];
    }),
    uncertainty(raw) {
      const deviations = (variance: (a: number, b: number) => number): Float64Array =>
        overRows(raw, 2, (at) => Math.sqrt(variance(...gammaAt(raw, at))));
      return {
        total: deviations((a, b) => a / b + a / b ** 2),
        aleatoric: deviations((a, b) => a / b),
        epistemic: deviations((a, b) => a / b ** 2),
        evidence: overRows(raw, 2, (at) => boundedExp(raw[at])),
      };
    },
  };
}

/** NatPE: evidence adds up, and weighs the members' rates. */
export function poolCounts(samples: readonly Float32Array[], passes: number): Float32Array {
  const pooled = new Float32Array(samples[0].length);
  for (let at = 0; at < pooled.length; at += 2) {
    const evidence = samples.reduce((sum, raw) => sum + boundedExp(raw[at]), 0);
    const events = samples.reduce((sum, raw) => sum + boundedExp(raw[at]) * boundedExp(raw[at + 1]), 0);
    pooled.set([Math.log(evidence / passes), Math.log(events / evidence)], at);
  }
  return pooled;
}
