import { checkOption, refuseOption, wholeNumber } from "@graphsure/core";
import { MOST_JOBS } from "../node/studies/space.ts";
import { FIT_DEFAULTS, FIT_RULES } from "../options.ts";
import { names } from "./flags.ts";

/** A count of seeds from `first` on, or a list of them. */
export function seedsOf(text: string, first?: number): number[] {
  const listed = names(text).map((one) => (Number.isNaN(Number(one)) ? one : Number(one)));
  if (listed.length > 0 && text.includes(",")) {
    if (first !== undefined)
      refuseOption("seed", "is the first of a number of seeds, but these are listed. Leave it out");
    for (const seed of listed) checkOption("seeds", seed, FIT_RULES.seed);
    return [...new Set(listed as number[])];
  }
  checkOption("seeds", listed[0] ?? text, wholeNumber(1, MOST_JOBS));
  return Array.from({ length: Number(text) }, (_, at) => (first ?? FIT_DEFAULTS.seed) + at);
}
