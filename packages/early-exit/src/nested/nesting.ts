// Sets or intervals, one for each exit, that only shrink with depth.
import type { Labels, Warn } from "@graphsure/core";
import type { Stage } from "../policy.ts";
import { type AvcsNesting, checkAvcsTask, fitAvcs, narrowByAvcs } from "./avcs.ts";
import { type ConformalNesting, narrowConformally, nestConformally } from "./conformal.ts";
import type { ExitHeads, Narrowing, NestingJob } from "./job.ts";

export type { AvcsNesting, ConformalNesting, Narrowing, NestingJob };
export { checkAvcsTask };

/** Plain data. */
export type Nesting = ConformalNesting | AvcsNesting;

/**
 * `stages` has at least the first exit, and must come from the exit policy that will be used in prediction.
 * Here and in narrowing, "avcs" needs their `states` for numbers, and their `raw` for classes.
 * Only for "conformal" may they share their arrays.
 */
export async function fitNesting(
  kind: Nesting["kind"],
  job: NestingJob,
  stages: Iterable<Stage>,
  heads: ExitHeads,
  labels: { readonly validation: Labels<"validation">; readonly calibration: Labels<"calibration"> },
  warn: Warn,
): Promise<Nesting> {
  if (kind === "avcs") return fitAvcs(job, [...stages], heads, labels.validation, warn);
  return nestConformally(job, stages, labels, warn);
}

export function startNarrowing(nesting: Nesting, job: NestingJob): Narrowing {
  return nesting.kind === "avcs" ? narrowByAvcs(nesting, job) : narrowConformally(nesting, job);
}
