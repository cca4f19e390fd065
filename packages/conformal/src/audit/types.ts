// An audit is plain data. Shares run from 0 to 1. A figure that has no meaning is left out, and none is NaN; a width
// or Winkler score is Infinity where an interval is unbounded.

/** Some of the test rows. */
export interface Slice {
  readonly name: string;
  readonly count: number;
  /** The share whose truth is in their set or interval. With many labels, the mean share of true labels in the set. */
  readonly coverage: number;
  /** The mean size of their sets, or width of their intervals. */
  readonly meanSize: number;
}

/**
 * Where coverage falls for at least 99% of random splits, if calibration and test rows are exchangeable. Coverage below
 * it speaks against that. Tied scores can only raise coverage, even above it.
 */
export interface CoverageBand {
  readonly expected: number;
  readonly lower: number;
  readonly upper: number;
}

/** A group with a threshold of its own. */
export interface GroupSlice extends Slice {
  readonly band: CoverageBand;
}

export interface SetSizes {
  readonly meanSize: number;
  /** How many sets have each size, from 0 to the largest. */
  readonly sizeCounts: readonly number[];
  readonly singletonShare: number;
  readonly emptyShare: number;
}

export interface IntervalWidths {
  readonly meanWidth: number;
  readonly medianWidth: number;
  /** The mean of the width plus 2 / alpha times the distance by which the truth was missed. Lower is better. */
  readonly winklerScore: number;
}

/** The rows whose top probability lies from `from` up to `to`. */
export interface ReliabilityBin {
  readonly from: number;
  readonly to: number;
  readonly count: number;
  /** Their mean top probability. */
  readonly confidence: number;
  readonly accuracy: number;
}

/** How good the probabilities are, apart from any set. Lower is better. */
export interface ProbabilityQuality {
  /** Expected calibration error: the mean gap between confidence and accuracy, over 15 bins of equal width. */
  readonly ece: number;
  /** The mean squared distance from the true class, summed over classes: from 0 to 2. */
  readonly brier: number;
  /** The mean of -ln p for the true class, with p at least 1e-12. */
  readonly nll: number;
  /** Those of the 15 bins that hold a row. */
  readonly reliability: readonly ReliabilityBin[];
}

/** How sets or intervals fared on test rows. The guarantee covers `coverage` and `byGroup`; other slices only describe. */
export interface Audit {
  readonly alpha: number;
  /** The number of test rows. With none, every list is empty and every other figure is left out. */
  readonly count: number;
  readonly coverage?: number;
  /** Left out where coverage has no exact law, as with many labels or weighted calibration. */
  readonly band?: CoverageBand;
  /** The groups of a Mondrian calibration. */
  readonly byGroup: readonly GroupSlice[];
  /** By true class. With many labels: for each, the rows that have it, and the share of their sets that hold it. */
  readonly byClass: readonly Slice[];
  /** By ranges of degree. An edge has the mean of its ends, and a graph that of its nodes. Empty without edges. */
  readonly byDegree: readonly Slice[];
  /** By Louvain community, small ones merged. Empty for whole graphs, and for no edges or more than 500,000. */
  readonly byCommunity: readonly Slice[];
  /** By ranges of set size or interval width. */
  readonly bySize: readonly Slice[];
  /**
   * The rows between two parallel planes in feature space, placed where coverage is worst on a quarter of the test rows
   * and measured on the others. Left out below 40 test rows.
   */
  readonly worstSlab?: Slice;
  readonly sets?: SetSizes;
  readonly intervals?: IntervalWidths;
  /** For one class a row. */
  readonly probabilities?: ProbabilityQuality;
}

/** Whether calibration rows look unlike the rows to be predicted, judged without any label. */
export interface ShiftTest {
  /** Corrected for the number of traits compared. */
  readonly pValue: number;
  /** For the trait that differs most clearly: the largest gap between the two sides' shares, from 0 to 1. */
  readonly statistic: number;
  /** That trait, in words that complete "They differ in …". */
  readonly on: string;
  /** Whether the p-value is at most 0.001. */
  readonly differs: boolean;
}
