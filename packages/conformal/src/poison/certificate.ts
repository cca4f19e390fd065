// What poisoned labels can and cannot do to a set. Changes can be undone by as many changes, so the same bounds hold
// the set of the clean labels when those that were given are the poisoned ones.
import type { Outputs, SomeLabels } from "@graphsure/core";
import type { Sets } from "../answers.ts";
import { answersWithin, scoresOfTruths } from "../scored.ts";
import type { Partition } from "./partition.ts";
import { thresholdOfParts } from "./threshold-bounds.ts";

/** The classes whose score in `tested` is within the threshold that the parts get from `calibrating`. */
export function setsOfParts(
  partition: Partition,
  { rows, values }: SomeLabels,
  tested: Outputs,
  calibrating: Outputs = tested,
  changes = 0,
): Sets {
  const truths = scoresOfTruths({ estimates: calibrating, scores: calibrating }, rows, values);
  return answersWithin({ estimates: tested, scores: tested }, thresholdOfParts(partition, truths, changes)) as Sets;
}

/** Given the bounds of every score, and `poisoned` calibration labels: the classes that must be in, and those that may be. */
export function poisonedSetBounds(
  partition: Partition,
  labels: SomeLabels,
  { lowest, highest }: Readonly<Record<"lowest" | "highest", Outputs>>,
  poisoned: number,
): Readonly<Record<"certain" | "possible", Sets>> {
  return {
    certain: setsOfParts(partition, labels, highest, lowest, -poisoned),
    possible: setsOfParts(partition, labels, lowest, highest, poisoned),
  };
}
