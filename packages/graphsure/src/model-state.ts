import type { Threshold } from "@graphsure/conformal";
import type { InputEncoding, Label, Part } from "@graphsure/core";
import type { HeadSettings, ReadoutSettings, Snapshot } from "@graphsure/gnn";
import type { Report } from "./report.ts";

/** All that a trained model consists of, as plain data. */
export interface ModelState {
  readonly classes: readonly Label[];
  readonly encoding: InputEncoding;
  readonly backbone: {
    readonly name: string;
    /** False for a user's own backbone, which `load` must be given. */
    readonly builtIn: boolean;
    readonly options: Readonly<Record<string, number | string | boolean>>;
  };
  readonly readout: ReadoutSettings;
  readonly head: HeadSettings;
  readonly calibration: Threshold & { readonly score: string };
  /** The training graph: its fingerprint (empty for many graphs), and the labelled rows of each part, by identity. */
  readonly graph: { readonly fingerprint: string; readonly parts: Readonly<Record<Part, readonly string[]>> };
  readonly report: Report;
  readonly weights: Snapshot;
}
