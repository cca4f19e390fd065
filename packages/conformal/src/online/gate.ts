// TCUQ's decision: a risk is high from the running 1 - highShare quantile up, and is abstained on if the budget allows.
// Over n steps the mean share that is high is within (1 + stepSize) / (stepSize n) of highShare, for any risks in [0, 1].
import { conformalThreshold } from "../rank.ts";
import { ascendingOrder } from "../sorted.ts";
import { tracked } from "./tracker.ts";

export interface GateSettings {
  /** The share of rows to call high in the long run (the paper's alpha). It is no error rate. By default 0.1. */
  readonly highShare: number;
  /** How far one step moves the threshold. By default 0.01. */
  readonly stepSize: number;
  /** Any run of steps with n rows holds at most burst + budget * n abstentions. By default 0.15 and 10. */
  readonly budget: number;
  readonly burst: number;
  /** The first steps, which are taken to be normal and set the thresholds. By default 64. */
  readonly warmUp: number;
}

export interface GateState {
  /** The steps of warm-up so far, and a sample of their risks. */
  warmed: number;
  sample: number[];
  /** After the warm-up. */
  threshold?: number;
  tokens: number;
}

export interface Verdict {
  high: boolean;
  abstained: boolean;
}

const SAMPLE_SIZE = 2 ** 14;

export function startGate({ burst }: GateSettings): GateState {
  return { warmed: 0, sample: [], tokens: burst };
}

function warm({ warmUp, highShare }: GateSettings, state: GateState, risks: readonly number[]): void {
  state.sample.push(...risks.slice(0, Math.ceil(SAMPLE_SIZE / warmUp)));
  if (++state.warmed < warmUp) return;
  state.threshold = Math.min(1, conformalThreshold(state.sample, highShare, { onWarning: () => {} }).threshold);
  state.sample = [];
}

/** One step of at least one risk. They must come in an order that is as good as random, which also settles ties. */
export function judge(settings: GateSettings, state: GateState, risks: readonly number[]): Verdict[] {
  const [{ highShare, stepSize, budget, burst }, { threshold }] = [settings, state];
  const verdicts = risks.map((risk) => ({ high: threshold !== undefined && risk >= threshold, abstained: false }));
  if (threshold === undefined) {
    warm(settings, state, risks);
    return verdicts;
  }
  const high = [...risks.keys()].filter((at) => verdicts[at].high);
  // Every row brings its share of a token, but no more than a burst is carried to the next step.
  const tokens = Math.min(burst, state.tokens + budget) + budget * (risks.length - 1);
  const riskiest = ascendingOrder(high.map((at) => -risks[at])).subarray(0, Math.floor(tokens));
  for (const place of riskiest) verdicts[high[place]].abstained = true;
  state.tokens = Math.min(burst, tokens - riskiest.length);
  state.threshold = tracked(threshold, high.length / risks.length, highShare, stepSize);
  return verdicts;
}
