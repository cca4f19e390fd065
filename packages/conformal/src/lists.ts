import { InputError, quote, type Rule } from "@graphsure/core";

const SCORE: Rule = {
  expected: "a number: check the outputs that it came from",
  accepts: (value) => typeof value === "number" && !Number.isNaN(value),
};

/** Refuses anything but a list whose entries all keep the rule. `noun` names one entry. */
export function checkList(noun: string, list: ArrayLike<number>, rule: Rule = SCORE): void {
  if (typeof list !== "object" || !Number.isInteger(list?.length)) {
    throw new InputError(`The ${noun}s are ${quote(list)}. They must be an array of numbers.`);
  }
  for (let at = 0; at < list.length; at++) {
    if (rule.accepts(list[at])) continue;
    throw new InputError(`The ${noun} at row ${at} (from 0) is ${quote(list[at])}. It must be ${rule.expected}.`);
  }
}
