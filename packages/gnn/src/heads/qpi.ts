// QpiGNN, from "Quantile-Free Uncertainty Quantification in Graph Neural Networks": a centre m and a half-width
// d = softplus(.), so that the ends cannot cross. With e = |y - m| and c the share of rows with e <= d,
//   loss = (c - (1 - alpha))^2 + violation + lambda mean(2 d)
// on targets scaled to a range of 1. The violation is the mean of relu(e - d) over "all" rows, or over the "violators".
import { InputError, numberRule, ofType, oneOf, optionName, type Rule } from "@graphsure/core";
import { type PlainLoss, plainLoss } from "@graphsure/kernels";
import { builtInHead, labelledRows, readEnds, sigmoid, softplus } from "./built-in.ts";
import type { Head, HeadParts, HeadTarget } from "./head.ts";

export interface QpiOptions {
  /** The rows that the violation is averaged over: "all", the default, as in the paper, or "violators", as in its code. */
  readonly violation?: "all" | "violators";
  /** The weight of the width (lambda). By default alpha / 2 with "all", which then covers 1 - alpha, and else 0.1. */
  readonly widthCost?: number;
  /** Gives the coverage term a gradient, without which alpha has no part in the loss. */
  readonly smooth?: boolean;
  /** The weight of the centre's squared error, in standard units: by default 0.3. The paper's loss has 0. */
  readonly centreCost?: number;
}

export const QPI_RULES: Record<keyof QpiOptions, Rule> = {
  violation: oneOf(["all", "violators"]),
  widthCost: numberRule("above 0 and at most 10", (cost) => cost > 0 && cost <= 10),
  smooth: ofType("boolean"),
  centreCost: numberRule("from 0 to 1000", (cost) => cost >= 0 && cost <= 1000),
};

/** From here on, width costs more than any violation, and intervals shrink to nothing. */
export const COLLAPSING_COST = 0.5;
/** Of the smooth coverage, as a share of the range. */
const TEMPERATURE = 0.01;

/** Targets whose range is `span` give that many times the loss of the same ones scaled to a range of 1. */
export function qpiLoss(
  targets: Float64Array,
  { alpha, span }: Pick<HeadTarget, "alpha" | "span">,
  { violation = "all", widthCost = violation === "all" ? alpha / 2 : 0.1, smooth, centreCost = 0 }: QpiOptions,
): PlainLoss {
  const rows = labelledRows(targets);
  const [share, temperature] = [1 / Math.max(1, rows.length), TEMPERATURE * span];
  return (raw, slopes) => {
    const halves = Float64Array.from(rows, (row) => softplus(raw[2 * row + 1]));
    let violators = 0;
    for (let at = 0; at < rows.length; at++)
      violators += Number(Math.abs(targets[rows[at]] - raw[2 * rows[at]]) > halves[at]);
    const gap = alpha - violators * share;
    const ofViolation = violation === "all" ? share : 1 / Math.max(1, violators);
    let loss = span * gap * gap;
    for (let at = 0; at < rows.length; at++) {
      const place = 2 * rows[at];
      const residual = targets[rows[at]] - raw[place];
      const excess = Math.abs(residual) - halves[at];
      const inside = smooth ? sigmoid(-excess / temperature) : 0;
      const dExcess = ofViolation * Number(excess > 0) - (2 * span * gap * share * inside * (1 - inside)) / temperature;
      loss += ofViolation * Math.max(0, excess) + share * (2 * widthCost * halves[at] + centreCost * residual ** 2);
      slopes[place] = -Math.sign(residual) * dExcess - 2 * share * centreCost * residual;
      slopes[place + 1] = (2 * widthCost * share - dExcess) * sigmoid(raw[place + 1]);
    }
    return loss;
  };
}

function create(target: HeadTarget, options: QpiOptions): HeadParts {
  if ((options.widthCost ?? 0) > COLLAPSING_COST && !options.smooth)
    throw new InputError(
      `${optionName("widthCost")} is ${options.widthCost}, and above ${COLLAPSING_COST} QpiGNN's intervals shrink to nothing. Lower it.`,
    );
  return {
    width: 2,
    loss(targets) {
      const loss = qpiLoss(targets, target, options);
      return (raw) => plainLoss(raw, loss);
    },
    read: readEnds(2, (raw, at) => [raw[at], raw[at] - softplus(raw[at + 1]), raw[at] + softplus(raw[at + 1])]),
  };
}

/** QpiGNN's centre and half-width, for numbers. */
export function qpi(options: QpiOptions = {}): Head {
  const defaults: QpiOptions = { violation: "all", centreCost: 0.3 };
  return builtInHead({ name: "qpi", tasks: ["regression"], defaults, rules: QPI_RULES, create }, options);
}
