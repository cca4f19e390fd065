import { checkOptions, InputError, numberRule, type Rule } from "@graphsure/core";

/** For a radius, and for the scale of noise. */
export const LENGTH_RULE: Rule = numberRule("a number from 0 to 1e6", (length) => length >= 0 && length <= 1e6);

export const FAILURE_RULE: Rule = numberRule("a chance above 0 and below 1", (chance) => chance > 0 && chance < 1);

/** Checks the options, of which the `needed` ones must be there. */
export function checkNeeded(
  owner: string,
  options: object,
  needed: Readonly<Record<string, Rule>>,
  optional: Readonly<Record<string, Rule>>,
): void {
  checkOptions(owner, options, { ...needed, ...optional });
  for (const [name, { expected }] of Object.entries(needed))
    if (Reflect.get(options, name) === undefined) throw new InputError(`${owner} needs ${name}, ${expected}.`);
}
