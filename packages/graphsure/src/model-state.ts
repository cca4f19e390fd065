import type { InputEncoding, Label } from "@graphsure/core";
import type { HeadSettings, ReadoutSettings, Sampling, Snapshot } from "@graphsure/gnn";
import type { ExitState } from "./exits/nest.ts";
import { withoutNulls } from "./json.ts";
import type { Network } from "./network.ts";
import type { ConformalState } from "./predictor/state.ts";
import type { Report } from "./report.ts";
import type { Baseline } from "./uncertainty/baseline.ts";

/** All that a trained model consists of, as plain data. */
export interface ModelState extends ConformalState {
  readonly classes: readonly Label[];
  readonly encoding: InputEncoding;
  readonly backbone: {
    readonly name: string;
    /** False for a user's own backbone, which `load` must be given. */
    readonly builtIn: boolean;
    readonly options: Readonly<Record<string, number | string | boolean>>;
  };
  readonly readout: ReadoutSettings;
  /** For an edge model that reads them: the labels of the training edges, with null for NaN. */
  readonly knownEdges?: readonly (number | null)[];
  readonly head: HeadSettings;
  readonly sampling?: Sampling;
  /** Whether its answers are the head's own intervals. */
  readonly isRaw?: boolean;
  readonly baseline: Baseline;
  readonly exits?: ExitState;
  readonly report: Report;
  readonly weights: Snapshot;
}

export function knownEdgesOf({ knownEdges, graph }: ModelState): Network["knownEdges"] {
  return knownEdges && ((scene) => ({ rows: scene.locate(graph.parts.train), values: withoutNulls(knownEdges) }));
}
