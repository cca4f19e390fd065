// Conformal risk control (Angelopoulos et al. 2024) for many labels. A row's loss is the share of its true labels whose
// score is above the threshold. The threshold is the least for which (sum of losses + 1) / (n + 1) <= alpha, and then
// a new row's expected loss is at most alpha. With one true label a row, this is the rank rule.
import { type Labels, type Outputs, outputRow, type Warn } from "@graphsure/core";
import { conformalRank, conformalThreshold, type Threshold } from "../rank.ts";

/** `scores` has a score for each label of every row. `rank` counts among the scores of true labels. */
export function controlMissedShare(
  scores: Outputs,
  { rows, values }: Labels<"calibration">,
  alpha: number,
  onWarning: Warn,
): Threshold {
  const count = rows.length;
  if (conformalRank(count, alpha) > count) return conformalThreshold(new Float64Array(count), alpha, { onWarning });
  const truths = { rows: count, columns: scores.columns, values };
  const losses = Array.from(rows).flatMap((row, at) => {
    const own = outputRow(scores, row).filter((_, label) => outputRow(truths, at)[label] === 1);
    return Array.from(own, (score) => ({ score, loss: 1 / own.length }));
  });
  losses.sort((a, b) => a.score - b.score);
  // The margin only makes up for rounding in the sum.
  let allowed = (count + 1) * alpha * (1 + 1e-12) - 1;
  let rank = losses.length;
  for (; rank > 1 && losses[rank - 1].loss <= allowed; rank--) allowed -= losses[rank - 1].loss;
  return { alpha, count, rank, threshold: losses[rank - 1]?.score ?? 0 };
}
