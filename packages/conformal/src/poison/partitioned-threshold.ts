// RPS's calibrator alone, for the scores of any model.
import {
  checkOption,
  checkOptions,
  InputError,
  ofType,
  quote,
  type Warn,
  warnOnConsole,
  wholeNumber,
} from "@graphsure/core";
import { checkList } from "../lists.ts";
import { ALPHA_RULE } from "../rank.ts";
import {
  PART_COUNT_RULE,
  PARTITION_RULE,
  type PartitionSettings,
  POISONED_COUNT_RULE,
  partitionOf,
  warnOfSmallParts,
} from "./partition.ts";
import { thresholdOfParts } from "./threshold-bounds.ts";

export interface PartitionOptions extends Partial<Pick<PartitionSettings, "rule" | "parts">> {
  /** The number of scores that may have been changed; by default 0. */
  readonly poisoned?: number;
  readonly seed?: number;
  readonly onWarning?: Warn;
}

export interface PartitionedThreshold extends PartitionSettings {
  readonly threshold: number;
  /** The threshold stays within these, whatever the poisoned scores are. `highest` covers even if they are among those given. */
  readonly lowest: number;
  readonly highest: number;
}

const RULES = {
  rule: PARTITION_RULE,
  parts: PART_COUNT_RULE,
  poisoned: POISONED_COUNT_RULE,
  seed: wholeNumber(0, Number.MAX_SAFE_INTEGER),
  onWarning: ofType("function"),
};

/** A conformal threshold with bounds under poisoning. `scores` holds each calibration row's score by its key. */
export function partitionedThreshold(
  scores: ReadonlyMap<string, number>,
  alpha: number,
  options: PartitionOptions = {},
): PartitionedThreshold {
  checkOption("alpha", alpha, ALPHA_RULE);
  checkOptions("partitionedThreshold", options, RULES);
  if (!(scores instanceof Map))
    throw new InputError(`The scores are ${quote(scores)}. They must be a Map from each row's key to its score.`);
  const [values, { poisoned = 0, seed = 0, onWarning = warnOnConsole }] = [[...scores.values()], options];
  checkList("calibration score", values);
  const partition = partitionOf(Array.from(scores.keys(), String), { ...options, alpha, seed });
  warnOfSmallParts(partition, onWarning);
  const [lowest, threshold, highest] = [-poisoned, 0, poisoned].map((changes) =>
    thresholdOfParts(partition, values, changes),
  );
  return { ...partition.settings, threshold, lowest, highest };
}
