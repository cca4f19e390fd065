// What `fit` does where the user has not said. Only training and validation labels are read.
import { epochWork } from "@graphsure/conformal";
import {
  type GraphInputs,
  homophily,
  InputError,
  type Level,
  optionName,
  refuseOption,
  type Task,
  type VisibleLabels,
  withDefaults,
} from "@graphsure/core";
import {
  type Architecture,
  BACKBONE_RULES,
  type Backbone,
  type BackboneOptions,
  EDGES_PER_GROUP,
  isBuiltIn,
  type NetworkSettings,
  type ReadoutSettings,
  shapeOf,
} from "@graphsure/gnn";
import { BACKBONES, type ModelName } from "./backbones.ts";
import { FIT_DEFAULTS, type FitOptions, GRAPH_DEFAULTS } from "./options.ts";
import { askedHeadName } from "./uncertainty/choose-head.ts";
import { hasNoDropout } from "./uncertainty/choose-sampling.ts";

export interface ModelChoice {
  readonly backbone: Backbone;
  readonly readout: ReadoutSettings;
  readonly settings: NetworkSettings;
}

interface Subject {
  readonly level: Level;
  readonly task: Task;
}

interface Preset {
  readonly name: ModelName;
  readonly options: BackboneOptions;
}

/** Smoothing over the graph is best where neighbours share a class; elsewhere a node's own state must be kept apart. */
const SMOOTHING: Preset = { name: "appnp", options: { inputDropout: 0.5 } };
const SEPARATING: Preset = { name: "sage", options: { depth: 4, residual: true, norm: "layer", dropout: 0.3 } };
const ON_HYPEREDGES: Preset = { name: "hgnn", options: {} };
const LEAST_HOMOPHILY = 0.6;
const FEWEST_LABELLED_EDGES = 10;

/** With this many features, such as words, GPN's densities overfit unless training is held back. */
const MANY_FEATURES = 100;
const GPN_ON_MANY = { lr: 0.003, weightDecay: 0.01 };

/** A whole graph's label needs more layers than a node's, and each is seen too seldom for heavy dropout. */
const STACK_FOR_GRAPHS: BackboneOptions = { depth: 4, residual: true, norm: "batch", dropout: 0.1 };
const STACKS: readonly ModelName[] = ["gcn", "sage", "gat", "gin", "pna", "hgnn"];

const WEIGHT_DECAY = 5e-4;
/** For MC dropout on a backbone that has none by default. */
const SAMPLED_DROPOUT = 0.2;

function isHomophilous({ adjacency }: GraphInputs, labels: VisibleLabels): boolean {
  const classOf = new Int32Array(adjacency.rows).fill(-1);
  for (const { rows, values } of [labels.train, labels.validation])
    for (const [at, node] of rows.entries()) classOf[node] = values[at];
  const { adjusted = 0, ends } = homophily(adjacency, classOf);
  return ends >= 2 * FEWEST_LABELLED_EDGES && adjusted >= LEAST_HOMOPHILY;
}

/** The d with ln(1 + d) = the mean of ln(1 + degree), over the nodes of the training graphs or of the one graph. */
function typicalDegree(
  { adjacency: { offsets, rows }, starts }: GraphInputs,
  level: Level,
  { train }: VisibleLabels,
): number {
  const ranges = level === "graph" ? Array.from(train.rows, (row) => [starts[row], starts[row + 1]]) : [[0, rows]];
  let [sum, count] = [0, 0];
  for (const [first, end] of ranges)
    for (let node = first; node < end; node++, count++) sum += Math.log1p(offsets[node + 1] - offsets[node]);
  return Math.max(1, Math.expm1(sum / count));
}

function hasManyFeatures({ features }: GraphInputs): boolean {
  return features.columns >= MANY_FEATURES;
}

/** GPN reads the edges itself. */
function underGpn(inputs: GraphInputs): Preset {
  return { name: "mlp", options: hasManyFeatures(inputs) ? { inputDropout: 0.5 } : {} };
}

function chooseBackbone(
  options: FitOptions,
  { level, task }: Subject,
  inputs: GraphInputs,
  labels: VisibleLabels,
): Backbone {
  const { model: asked = "auto", exit } = options;
  const model = asked === "auto" && exit ? "sas" : asked;
  const smooths = (): boolean => level === "node" && task === "classification" && isHomophilous(inputs, labels);
  const given = Object.entries(options).filter(
    ([name, value]) => Object.hasOwn(BACKBONE_RULES, name) && value !== undefined,
  );
  if (typeof model === "object") {
    if (given.length === 0) return model;
    throw new InputError(
      `${optionName(given[0][0])} applies to a model given by name. Pass it to the function that makes the backbone.`,
    );
  }
  const name = model === "auto" ? "gin" : model;
  const named = { name, options: level === "graph" && STACKS.includes(name) ? STACK_FOR_GRAPHS : {} };
  const automatic = (): Preset => {
    if (askedHeadName(options) === "gpn") return underGpn(inputs);
    if (inputs.isHypergraph) return ON_HYPEREDGES;
    return smooths() ? SMOOTHING : SEPARATING;
  };
  const preset = model !== "auto" || level === "graph" ? named : automatic();
  const measured = preset.name === "pna" && { typicalDegree: typicalDegree(inputs, level, labels) };
  const make = (own: BackboneOptions): Backbone =>
    BACKBONES[preset.name]({ ...preset.options, ...measured, ...own, ...Object.fromEntries(given) });
  return options.mcDropout && hasNoDropout(make({})) ? make({ dropout: SAMPLED_DROPOUT }) : make({});
}

function chooseReadout(options: FitOptions, level: Level, inputs: GraphInputs, labels: VisibleLabels): ReadoutSettings {
  const { pooling, readoutWidth, readoutDropout } = options;
  const { method, edgeModel = method === "rr-gnn" ? "line" : undefined } = options;
  if (level === "node") return { level };
  if (level === "edge") return { level, directed: inputs.graph.directed !== false, model: edgeModel };
  const [{ starts }, { rows }] = [inputs, labels.train];
  const typicalNodes = rows.reduce((sum, row) => sum + starts[row + 1] - starts[row], 0) / rows.length;
  if (readoutDropout !== undefined && !readoutWidth)
    refuseOption("readoutDropout", `applies to the layers that ${optionName("readoutWidth")} adds. Set that too`);
  const deep = readoutWidth ? { deep: { width: readoutWidth, dropout: readoutDropout ?? 0 } } : {};
  return { level, pooling: pooling ?? GRAPH_DEFAULTS.pooling, typicalNodes, ...deep };
}

export function chooseModel(
  options: FitOptions,
  subject: Subject,
  inputs: GraphInputs,
  labels: VisibleLabels,
  frozen?: Architecture,
): ModelChoice {
  const { level } = subject;
  const backbone = frozen?.backbone ?? chooseBackbone(options, subject, inputs, labels);
  // SAS-GNN has few weights, and decay only holds it back.
  const weightDecay = isBuiltIn(backbone) && backbone.name === "sas" ? 0 : WEIGHT_DECAY;
  const { seed, epochs, patience, lr, schedule, batchSize } = options;
  const defaults = {
    ...FIT_DEFAULTS,
    weightDecay,
    batchSize: EDGES_PER_GROUP,
    ...(level === "graph" && GRAPH_DEFAULTS),
    ...(askedHeadName(options) === "gpn" && hasManyFeatures(inputs) && GPN_ON_MANY),
  };
  const given = { seed, epochs, patience, lr, schedule, batchSize, weightDecay: options.weightDecay };
  return {
    backbone,
    readout: frozen?.readout ?? chooseReadout(options, level, inputs, labels),
    settings: withDefaults<NetworkSettings>(defaults, given),
  };
}

/** What `auto` may spend. Decoupled backbones have one dense layer whatever their depth. */
export function trainingWork(backbone: Backbone, { adjacency, features }: GraphInputs, epochs: number): number {
  const [{ name }, { depth, width }] = [backbone, shapeOf(backbone)];
  const rows = name === "appnp" || name === "sgc" ? adjacency.rows / depth : adjacency.rows;
  return (
    epochs * epochWork({ rows, links: adjacency.indices.length, featureEntries: features.values.length, depth, width })
  );
}
