// Sets or intervals, one for each exit, that only shrink with depth.
import type { Labels, Warn } from "@graphsure/core";
import type { Stage } from "../policy.ts";
import { type AvcsNesting, checkAvcsTask, fitAvcs, narrowByAvcs } from "./avcs.ts";
import { type ConformalNesting, calibrateExits, fitCdfs, narrowConformally } from "./conformal.ts";
import type { ExitHeads, Narrowing, NestingJob } from "./job.ts";

export type { AvcsNesting, ConformalNesting, Narrowing, NestingJob };
export { checkAvcsTask };

/** Plain data. */
export type Nesting = ConformalNesting | AvcsNesting;

/**
 * `stages` has at least the first exit, and must come from the exit policy that will be used in prediction.
 * Here and in narrowing, "avcs" needs their `states` for numbers, and their `raw` for classes.
 */
export function fitNesting(
  kind: Nesting["kind"],
  job: NestingJob,
  stages: readonly Stage[],
  heads: ExitHeads,
  labels: { readonly validation: Labels<"validation">; readonly calibration: Labels<"calibration"> },
  warn: Warn,
): Nesting {
  if (kind === "avcs") return fitAvcs(job, stages, heads, labels.validation, warn);
  const cdfs = fitCdfs(job, stages, labels.validation);
  const calibration = calibrateExits(job, stages, cdfs, labels.calibration, warn);
  return { kind, columns: stages[0].outputs.columns, cdfs, calibration };
}

export function startNarrowing(nesting: Nesting, job: NestingJob): Narrowing {
  return nesting.kind === "avcs" ? narrowByAvcs(nesting, job) : narrowConformally(nesting, job);
}
