// The named suites, which hold the settings behind the published tables of quality.
import type { Experiment } from "./experiment.ts";
import { EDGE_INTERVALS } from "./experiments/edge-intervals.ts";
import { GRAPHS } from "./experiments/graphs.ts";
import { HEADS, HEADS_SHIFT } from "./experiments/heads.ts";
import { NODE_INTERVALS } from "./experiments/node-intervals.ts";
import { NODES } from "./experiments/nodes.ts";
import { SETS } from "./experiments/sets.ts";
import { SIZE_SHIFT } from "./experiments/size-shift.ts";
import { tunedModels } from "./experiments/tuned-models.ts";
import { UNFAMILIAR } from "./experiments/unfamiliar.ts";
import { HETEROPHILIC } from "./heterophilic.ts";
import { LONG_RANGE } from "./long-range.ts";
import type { SuiteName } from "./names.ts";

export const SUITES: Readonly<Record<SuiteName, readonly Experiment[]>> = {
  heterophilic: [tunedModels("heterophilic", HETEROPHILIC)],
  "long-range": [tunedModels("long-range", LONG_RANGE)],
  conformal: [NODES, GRAPHS, SETS],
  intervals: [NODE_INTERVALS, EDGE_INTERVALS, HEADS],
  shift: [SIZE_SHIFT, UNFAMILIAR, HEADS_SHIFT],
};
