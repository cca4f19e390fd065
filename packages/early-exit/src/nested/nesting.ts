// Sets or intervals, one for each exit, that only shrink with depth.
import type { Labels, Warn } from "@graphsure/core";
import type { HeadSettings } from "@graphsure/gnn";
import type { DenseLayer } from "../descent-types.ts";
import type { Stage } from "../policy.ts";
import { type ConformalNesting, calibrateExits, fitCdfs, narrowConformally } from "./conformal.ts";
import type { Narrowing, NestingJob } from "./job.ts";

export type { ConformalNesting, Narrowing, NestingJob };

/** Plain data. */
export type Nesting = ConformalNesting;

/** `stages` has at least the first exit, and must come from the exit policy that will be used in prediction. */
export function fitNesting(
  kind: Nesting["kind"],
  job: NestingJob,
  stages: readonly Stage[],
  _heads: { readonly layers: readonly DenseLayer[]; readonly settings: HeadSettings },
  labels: { readonly validation: Labels<"validation">; readonly calibration: Labels<"calibration"> },
  warn: Warn,
): Nesting {
  const cdfs = fitCdfs(job, stages, labels.validation);
  const calibration = calibrateExits(job, stages, cdfs, labels.calibration, warn);
  return { kind, columns: stages[0].outputs.columns, cdfs, calibration };
}

export function startNarrowing(nesting: Nesting, job: NestingJob): Narrowing {
  return narrowConformally(nesting, job);
}
