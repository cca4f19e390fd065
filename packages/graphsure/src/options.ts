import type { ConformalOptions, Score } from "@graphsure/conformal";
import {
  type CsrOptions,
  DIRECTIONS,
  either,
  type Level,
  numberRule,
  ofType,
  oneOf,
  type Rule,
  type SplitOption,
  type Task,
  wholeNumber,
} from "@graphsure/core";
import type { ExitOptions, ExitPolicy } from "@graphsure/early-exit";
import {
  BACKBONE_RULES,
  type Backbone,
  type BackboneOptions,
  EDGE_MODELS,
  type Epoch,
  type Head,
  POOLINGS,
  type Pooling,
  SCHEDULES,
} from "@graphsure/gnn";
import { BACKBONES, type ModelName } from "./backbones.ts";
import { EXIT_RULES, POLICY_RULE } from "./exits/options.ts";
import { LARGE_RULES, type LargeOptions } from "./large/options.ts";
import { ROBUST_RULES, type RobustOptions } from "./robust/options.ts";
import { listOf, RUN_RULES, type RunOptions, SCORE_RULE, SHARED_RULES } from "./shared-options.ts";
import { HEAD_RULE, UNCERTAINTY_RULES, type UncertaintyOptions } from "./uncertainty/options.ts";

export interface FitOptions
  extends RunOptions,
    CsrOptions,
    BackboneOptions,
    ConformalOptions,
    ExitOptions,
    LargeOptions,
    RobustOptions,
    UncertaintyOptions {
  /** The attribute to predict. A known data set or an .npz file names its own. */
  readonly target?: string;
  /** Whose attribute that is. By default each graph's for an array of graphs, and the edges' if no node has it. */
  readonly level?: Level;
  /** By default text, booleans and a few distinct whole numbers are classes, other numbers values, and lists labels. */
  readonly task?: Task;
  /** The node attributes to learn from. By default all that are of use; with none, the graph's structure. */
  readonly features?: readonly string[];
  /** The edge attributes to learn from. By default all that are of use; none for a task on nodes. */
  readonly edgeFeatures?: readonly string[];
  /** Adds to each node's features the chance that a random walk returns to it after 1, 2, … this many steps. */
  readonly walkSteps?: number;
  /** A model of edges that also reads the training edges' labels. By default "line" with RR-GNN, and else none. */
  readonly edgeModel?: "gae" | "digae" | "line";
  /** How a graph's nodes become one row. */
  readonly pooling?: Pooling;
  /** For graphs: two hidden layers of this width after the pooling, the first with batch norm, in place of one. */
  readonly readoutWidth?: number;
  /** The dropout of those two layers; none by default. */
  readonly readoutDropout?: number;
  /** By default the graph's first public split, or else 50/10/25/15. */
  readonly split?: SplitOption;
  readonly seed?: number;
  /** A backbone's name, or a backbone. "auto", the default, chooses by how much neighbours' labels agree. */
  readonly model?: "auto" | ModelName | Backbone;
  /** The most epochs to train for. */
  readonly epochs?: number;
  /** Epochs without a lower validation loss before training stops; 0 never stops early. */
  readonly patience?: number;
  /** Adam's learning rate. */
  readonly lr?: number;
  /** With "cosine", the rate falls toward 0, every epoch runs, and the last weights are kept. */
  readonly schedule?: "constant" | "cosine";
  readonly weightDecay?: number;
  /** A Redis URL. The network, or each one of an ensemble, is then trained by a `graphsure worker` that listens there. */
  readonly queue?: string;
  /** Whether to draw a progress bar when standard error is a terminal. */
  readonly progress?: boolean;
  /** Called, and awaited, after each epoch. */
  readonly onEpoch?: (epoch: Epoch) => unknown;
  /** Aborting it makes `fit` reject with its reason. */
  readonly signal?: AbortSignal;
}

export interface LoadOptions extends RunOptions, Pick<RobustOptions, "noiseSeed"> {
  /** The backbone that the model was trained with, if it was one of your own: a saved model holds no code. */
  readonly model?: Backbone;
  /** The same for a head of your own. */
  readonly head?: Head;
  /** The same for a score of your own. */
  readonly score?: Score;
  /** And for an exit policy of your own. */
  readonly exit?: ExitPolicy;
}

export const FIT_DEFAULTS = { seed: 0, epochs: 1000, patience: 100, lr: 0.01 } as const;

/** What differs for many graphs, where an epoch has many steps. */
export const GRAPH_DEFAULTS = {
  epochs: 200,
  patience: 30,
  lr: 0.003,
  weightDecay: 0,
  batchSize: 64,
  pooling: "sized",
} as const;

export const MODEL_NAMES: readonly string[] = ["auto", ...Object.keys(BACKBONES)];

const BACKBONE_RULE: Rule = {
  expected: "a backbone, with a name and a build function",
  accepts: (value) => typeof (value as Backbone)?.build === "function" && typeof (value as Backbone).name === "string",
};

export const LOAD_RULES: Record<keyof LoadOptions, Rule> = {
  ...RUN_RULES,
  model: BACKBONE_RULE,
  head: HEAD_RULE,
  score: SCORE_RULE,
  exit: POLICY_RULE,
  noiseSeed: ROBUST_RULES.noiseSeed,
};

export const FIT_RULES: Record<keyof FitOptions, Rule> = {
  edgeFeatures: listOf("string", "a list of attribute names"),
  walkSteps: wholeNumber(0, 64),
  edgeModel: oneOf(EDGE_MODELS),
  pooling: oneOf(POOLINGS),
  readoutWidth: BACKBONE_RULES.width,
  readoutDropout: BACKBONE_RULES.dropout,
  split: either(ofType("string"), listOf("number", "four shares")),
  model: either(oneOf(MODEL_NAMES), BACKBONE_RULE),
  ...BACKBONE_RULES,
  direction: oneOf(DIRECTIONS),
  epochs: wholeNumber(1, 10_000_000),
  patience: wholeNumber(0, 10_000_000),
  lr: numberRule("above 0 and at most 1e30", (rate) => rate > 0 && rate <= 1e30),
  schedule: oneOf(SCHEDULES),
  weightDecay: numberRule("from 0 to 1000", (decay) => decay >= 0 && decay <= 1000),
  queue: ofType("string"),
  progress: ofType("boolean"),
  onEpoch: ofType("function"),
  ...UNCERTAINTY_RULES,
  ...EXIT_RULES,
  ...LARGE_RULES,
  ...ROBUST_RULES,
  ...SHARED_RULES,
};
