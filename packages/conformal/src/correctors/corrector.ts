// A corrector reworks a frozen model's outputs before they are scored.
import type { Labels, Task, VisibleLabels } from "@graphsure/core";
import type { Snapshot } from "@graphsure/gnn";
import type { Compute } from "@graphsure/kernels";
import type { Scene } from "../scene.ts";
import type { Estimates } from "../scores/score.ts";

/** The labels that a corrector may learn from. Any part can be empty. Calibration labels do not fit this type. */
export interface CorrectorLabels extends VisibleLabels {
  /** Taken out of calibration for good. */
  readonly withheld?: Labels<"withheld">;
}

export interface CorrectorJob {
  readonly task: Exclude<Task, "multilabel">;
  readonly alpha: number;
  readonly estimates: Estimates;
  readonly scene: Scene;
  readonly labels: CorrectorLabels;
  /** The most epochs, for one that trains a network. By default its own number. */
  readonly epochs?: number;
  readonly signal?: AbortSignal;
}

/** A fitted corrector, as plain data. */
export interface Correction {
  readonly settings: Readonly<Record<string, number | string | boolean>>;
  readonly weights: Snapshot;
  /** The labels that it reads when it is applied, by the rows' identities. */
  readonly known?: { readonly identities: readonly string[]; readonly values: readonly number[] };
}

export interface Corrector {
  fit(job: CorrectorJob): Promise<Correction>;
  /** Works on any graph, and gives as many columns as it is given. */
  apply(correction: Correction, estimates: Estimates, scene: Scene): Estimates;
}

/** One that trains a network. Its file loads tensor code, so it is imported on first use. */
export type NetworkCorrector = (compute: Compute) => Corrector;
