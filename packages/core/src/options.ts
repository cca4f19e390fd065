import { InputError, quote } from "./errors.ts";
import { FLAGS } from "./flags.ts";

/** What an option may be. */
export interface Rule {
  /** Completes "It must be …". */
  readonly expected: string;
  accepts(value: unknown): boolean;
}

export function numberRule(expected: string, accepts: (value: number) => boolean): Rule {
  return { expected, accepts: (value) => typeof value === "number" && Number.isFinite(value) && accepts(value) };
}

export function wholeNumber(least: number, most: number): Rule {
  return numberRule(
    `a whole number from ${least} to ${most}`,
    (value) => Number.isInteger(value) && value >= least && value <= most,
  );
}

export function oneOf(choices: readonly string[]): Rule {
  return { expected: `one of ${choices.join(", ")}`, accepts: (value) => choices.includes(value as string) };
}

export function ofType(type: "string" | "boolean" | "function"): Rule {
  return { expected: type === "boolean" ? "true or false" : `a ${type}`, accepts: (value) => typeof value === type };
}

export function either(a: Rule, b: Rule): Rule {
  return { expected: `${a.expected}, or ${b.expected}`, accepts: (value) => a.accepts(value) || b.accepts(value) };
}

export function kebab(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

/** An option as the library spells it, and as the command line does if it has it. */
export function optionName(name: string): string {
  const flag = kebab(name);
  return FLAGS.has(flag) ? `${name} (--${flag})` : name;
}

/** `cause` follows the option's name, and ends with the remedy. */
export function refuseOption(name: string, cause: string): never {
  throw new InputError(`${optionName(name)} ${cause}.`);
}

export function checkOption(name: string, value: unknown, rule: Rule): void {
  if (!rule.accepts(value))
    throw new InputError(`${optionName(name)} is ${quote(value)}. It must be ${rule.expected}.`);
}

/** Refuses a value that breaks its rule, and a name without one: a misspelt option must not pass unnoticed. */
export function checkOptions(owner: string, options: object, rules: Readonly<Record<string, Rule>>): void {
  if (typeof options !== "object" || options === null) {
    throw new InputError(`The options of ${owner} must be an object, not ${quote(options)}.`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, name)) {
      throw new InputError(`${owner} has no option ${quote(name)}. Its options are ${Object.keys(rules).join(", ")}.`);
    }
    checkOption(name, value, rules[name]);
  }
}

/** The defaults, overridden by those options that are not undefined. */
export function withDefaults<T extends object>(defaults: T, options: Partial<T>): T {
  return { ...defaults, ...Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) };
}
