// Calibration in parts, so that one poisoned label reaches one part's threshold. An answer is kept if its score is at most
// the rank-th smallest of those thresholds.
import { hashText, oneOf, type Rule, type Warn, wholeNumber } from "@graphsure/core";
import { coversEnough, quantileCoverages } from "../federated/coverage.ts";
import { conformalRank, labelsNeeded } from "../rank.ts";

export interface PartitionSettings {
  readonly alpha: number;
  /** "majority" certifies flipped, added and removed labels; "exact" gives smaller sets, and certifies only flipped ones. */
  readonly rule: "majority" | "exact";
  readonly parts: number;
  /** The level at which each part is calibrated. */
  readonly partAlpha: number;
  /** The threshold is the rank-th smallest of the parts' thresholds. */
  readonly rank: number;
}

export interface Partition {
  readonly settings: PartitionSettings;
  /** For each part, the positions of its keys. */
  readonly places: readonly (readonly number[])[];
}

export const PART_COUNT_RULE: Rule = wholeNumber(1, 500);
export const PARTITION_RULE: Rule = oneOf(["majority", "exact"]);
export const POISONED_COUNT_RULE: Rule = wholeNumber(0, 1e9);

/** A key's part follows from that key alone: not from a label, a position or another key. */
export function hashIntoParts(keys: readonly string[], parts: number, seed: number, purpose: string): number[][] {
  const [salt, places] = [hashText(`${seed}:${purpose}`), Array.from({ length: parts }, (): number[] => [])];
  for (const [at, key] of keys.entries()) places[hashText(key, salt) % parts].push(at);
  return places;
}

function exactRank(places: Partition["places"], alpha: number): number {
  const ranked = places.map(({ length }) => ({ count: length, rank: conformalRank(length, alpha) }));
  return 1 + quantileCoverages(ranked).filter((coverage) => !coversEnough(coverage, alpha)).length;
}

interface Asked extends Pick<PartitionSettings, "alpha"> {
  readonly rule?: PartitionSettings["rule"];
  readonly parts?: number;
  readonly seed: number;
}

/**
 * The paper's rank treats the parts' misses as independent, though they share the new row, and covers too seldom.
 * Majority: a miss needs j parts to miss, and parts * a are expected to, so by Markov a = alpha j / parts is enough.
 * Exact: the least j at which the quantile of quantiles covers 1 - alpha.
 */
export function partitionOf(keys: readonly string[], { alpha, rule = "majority", parts = 1, seed }: Asked): Partition {
  const places = hashIntoParts(keys, parts, seed, "calibration parts");
  const rank = rule === "exact" ? exactRank(places, alpha) : (parts >> 1) + 1;
  const partAlpha = rule === "exact" ? alpha : alpha * (rank / parts);
  return { settings: { alpha, rule, parts, partAlpha, rank }, places };
}

export function warnOfSmallParts({ settings: { parts, partAlpha, rank }, places }: Partition, warn: Warn): void {
  const needed = labelsNeeded(partAlpha);
  const small = places.filter(({ length }) => length < needed).length;
  if (small === 0) return;
  const effect =
    parts - small < rank ? "every set holds all classes and every interval is unbounded" : "less is certified";
  const [subject, remedy] =
    parts > 1 ? [`${small} of ${parts} calibration parts have`, "use fewer parts, "] : ["Calibration has", ""];
  warn(
    `${subject} fewer than the ${needed} labels that a finite threshold needs, so ${effect}. Give calibration more labels, ${remedy}or raise alpha.`,
  );
}
