// graphsure/conformal: the rank rule and its relatives, the scores, and what is needed to write one.
export { weightedThresholds } from "./calibrators/weighted.ts";
export { certifyRisk } from "./certify.ts";
export { conformalPValues } from "./p-values.ts";
export {
  type PartitionedThreshold,
  type PartitionOptions,
  partitionedThreshold,
} from "./poison/partitioned-threshold.ts";
export { conformalThreshold, type Threshold } from "./rank.ts";
export { type FlipThreat, robustAlpha, type ShiftThreat } from "./robust/level.ts";
export { type MedianBounds, type MedianOptions, medianBounds } from "./robust/median.ts";
export type { ScoreContext } from "./scene.ts";
export { absolute, cqr, scaled, scaledCqr } from "./scores/bands.ts";
export { aps, raps, saps } from "./scores/cumulative.ts";
export { lac } from "./scores/lac.ts";
export type { Bands, ClassScore, Estimates, Score, ValueScore } from "./scores/score.ts";
export { daps, snaps } from "./scores/smoothed.ts";
