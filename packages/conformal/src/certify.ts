// A test that a risk is below a limit, as in Learn then Test (Angelopoulos et al. 2021).
import { checkOptions, InputError, numberRule, wholeNumber } from "@graphsure/core";
import { binomial, chanceBetween } from "./laws.ts";

export interface RiskTrial {
  /** How many of the cases went wrong. */
  readonly errors: number;
  /** The number of independent cases, none of which shaped the model. */
  readonly count: number;
  /** The share of errors that the true risk should be below. */
  readonly limit: number;
  /** The greatest chance of certifying a risk that is not below the limit. */
  readonly level: number;
}

export interface RiskCertificate {
  /** The chance of so few errors if the risk were at the limit: P(Binomial(count, limit) <= errors). */
  readonly pValue: number;
  /** Whether the p-value is at most the level. */
  readonly certified: boolean;
}

const COUNT = wholeNumber(0, 1e9);
const SHARE = numberRule("a number above 0 and below 1", (share) => share > 0 && share < 1);
const RULES = { errors: COUNT, count: COUNT, limit: SHARE, level: SHARE };

/** Whether `errors` among `count` cases show that the true share of errors is below `limit`. */
export function certifyRisk(trial: RiskTrial): RiskCertificate {
  checkOptions("certifyRisk", trial, RULES);
  for (const [name, { expected }] of Object.entries(RULES)) {
    if (trial[name as keyof RiskTrial] === undefined) throw new InputError(`certifyRisk needs ${name}, ${expected}.`);
  }
  const { errors, count, limit, level } = trial;
  if (errors > count) {
    throw new InputError(`There are ${errors} errors among ${count} cases. Give at most one error a case.`);
  }
  const pValue = chanceBetween(binomial(count, limit), 0, errors);
  return { pValue, certified: pValue <= level };
}
