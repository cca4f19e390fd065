// Tells whether `benchmark` is given data sets or a named suite.
import { lstat } from "node:fs/promises";
import { checkOption, InputError, oneOf, refuseOption } from "@graphsure/core";
import { isSuiteName, SUITE_NAMES, type SuiteName } from "../node/suites/names.ts";
import { benchmarkData, type DataFlags } from "./benchmark-data.ts";
import type { SuiteFlags } from "./benchmark-suite.ts";
import { warn } from "./io.ts";

type BenchmarkFlags = DataFlags & SuiteFlags & { readonly suite?: string };

const FOR_SUITES = ["experiments", "data", "list"] as const;

/** As for known data sets, a file or folder wins over a name. */
async function suiteAmong(given: readonly string[]): Promise<SuiteName | undefined> {
  for (const name of given.filter(isSuiteName)) {
    if (!(await lstat(name).catch(() => undefined))) return name;
    warn(`${name} is a file or folder here, and so is read as data. For the suite, give --suite ${name}.`);
  }
  return undefined;
}

/** `typed` are the flags that stand on the command line, by their attribute's name. */
export async function runBenchmark(
  given: readonly string[],
  { suite: flagged, ...flags }: BenchmarkFlags,
  typed: readonly string[],
): Promise<void> {
  if (flagged !== undefined) checkOption("suite", flagged, oneOf(SUITE_NAMES));
  const suite = (flagged as SuiteName | undefined) ?? (await suiteAmong(given));
  const others = given.filter((name) => name !== suite);
  if (suite && others.length > 0)
    throw new InputError(
      `The suite ${suite} runs alone, but ${others[0]} is given too. To run it on some of its data sets, list them in --data.`,
    );
  if (suite || (given.length === 0 && flags.list))
    return (await import("./benchmark-suite.ts")).benchmarkSuite(suite, flags, typed);

  const suites = `a suite: ${SUITE_NAMES.join(", ")}`;
  if (given.length === 0) throw new InputError(`benchmark needs one or more data sets, or ${suites}.`);
  const stray = FOR_SUITES.find((name) => flags[name] !== undefined);
  if (stray) refuseOption(stray, `does not go with data sets. Leave it out, or name ${suites}`);
  return benchmarkData(given, flags);
}
