// TCUQ's combiner: risk = blend * sigmoid(weights . signals + bias) + (1 - blend) * the risk of the outputs alone.
import { fitTerms } from "../correctors/linear.ts";
import type { RiskSignals } from "./signals.ts";

/** A weight for each signal. */
export interface RiskWeights extends RiskSignals {
  readonly bias: number;
}

export const SIGNAL_NAMES: readonly (keyof RiskSignals)[] = ["outputChange", "hiddenChange", "labelChange", "doubt"];

/** Where none were fitted, every signal counts alike. */
export const EVEN_WEIGHTS: RiskWeights = { outputChange: 2, hiddenChange: 2, labelChange: 2, doubt: 2, bias: -3 };

const PENALTY = 1e-3;

function sigmoid(logit: number): number {
  return 1 / (1 + Math.exp(-logit));
}

export function riskOf(signals: RiskSignals, plain: number, weights: RiskWeights, blend: number): number {
  const logit = SIGNAL_NAMES.reduce((sum, name) => sum + weights[name] * signals[name], weights.bias);
  return blend * sigmoid(logit) + (1 - blend) * plain;
}

/** Logistic regression with an L2 penalty, in which the wrong rows weigh as much as the right. It needs some of both. */
export function fitCombiner(signals: readonly RiskSignals[], wrong: readonly boolean[]): RiskWeights {
  const wrongCount = wrong.filter(Boolean).length;
  const balancedLoss = (logits: Float64Array): number => {
    let loss = 0;
    for (let row = 0; row < logits.length; row++) {
      const share = 0.5 / (wrong[row] ? wrongCount : wrong.length - wrongCount);
      const against = wrong[row] ? -logits[row] : logits[row];
      loss += share * (Math.max(against, 0) + Math.log1p(Math.exp(-Math.abs(against))));
      logits[row] = share * (sigmoid(logits[row]) - Number(wrong[row]));
    }
    return loss;
  };
  const terms = SIGNAL_NAMES.map((name) => Float64Array.from(signals, (one) => one[name]));
  const ones = new Float64Array(wrong.length).fill(1);
  const [outputChange, hiddenChange, labelChange, doubt, bias] = fitTerms([...terms, ones], balancedLoss, [], PENALTY);
  return { outputChange, hiddenChange, labelChange, doubt, bias };
}
