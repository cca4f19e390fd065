// What `fit` does where the user has not said. Only training and validation labels are read.
import { epochWork, type Plan } from "@graphsure/conformal";
import {
  type GraphInputs,
  homophily,
  InputError,
  type Level,
  optionName,
  type Target,
  type Task,
  type VisibleLabels,
  withDefaults,
} from "@graphsure/core";
import {
  BACKBONE_RULES,
  type Backbone,
  type BackboneOptions,
  EDGES_PER_GROUP,
  type HeadSettings,
  headFor,
  isBuiltIn,
  type NetworkSettings,
  type ReadoutSettings,
} from "@graphsure/gnn";
import { BACKBONES, type ModelName } from "./backbones.ts";
import { FIT_DEFAULTS, type FitOptions, GRAPH_DEFAULTS } from "./options.ts";

interface ModelChoice {
  readonly backbone: Backbone;
  readonly readout: ReadoutSettings;
  readonly settings: NetworkSettings;
}

interface Preset {
  readonly name: ModelName;
  readonly options: BackboneOptions;
}

/** Smoothing over the graph is best where neighbours share a class; elsewhere a node's own state must be kept apart. */
const SMOOTHING: Preset = { name: "appnp", options: { inputDropout: 0.5 } };
const SEPARATING: Preset = { name: "sage", options: { depth: 4, residual: true, norm: "layer", dropout: 0.3 } };
const LEAST_HOMOPHILY = 0.6;
const FEWEST_LABELLED_EDGES = 10;

/** A whole graph's label needs more layers than a node's, and each is seen too seldom for heavy dropout. */
const STACK_FOR_GRAPHS: BackboneOptions = { depth: 4, residual: true, norm: "batch", dropout: 0.1 };
const STACKS: readonly ModelName[] = ["gcn", "sage", "gat", "gin"];

const WEIGHT_DECAY = 5e-4;

function isHomophilous({ adjacency }: GraphInputs, labels: VisibleLabels): boolean {
  const classOf = new Int32Array(adjacency.rows).fill(-1);
  for (const { rows, values } of [labels.train, labels.validation])
    for (const [at, node] of rows.entries()) classOf[node] = values[at];
  const { adjusted = 0, ends } = homophily(adjacency, classOf);
  return ends >= 2 * FEWEST_LABELLED_EDGES && adjusted >= LEAST_HOMOPHILY;
}

function chooseBackbone(options: FitOptions, level: Level, smooths: () => boolean): Backbone {
  const { model: asked = "auto", exit } = options;
  const model = asked === "auto" && exit ? "sas" : asked;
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
  const preset = model !== "auto" || level === "graph" ? named : smooths() ? SMOOTHING : SEPARATING;
  return BACKBONES[preset.name]({ ...preset.options, ...Object.fromEntries(given) });
}

function chooseReadout(
  { pooling, method, edgeModel = method === "rr-gnn" ? "line" : undefined }: FitOptions,
  level: Level,
  inputs: GraphInputs,
  labels: VisibleLabels,
): ReadoutSettings {
  if (level === "node") return { level };
  if (level === "edge") return { level, directed: inputs.graph.directed !== false, model: edgeModel };
  const [{ starts }, { rows }] = [inputs, labels.train];
  const typicalNodes = rows.reduce((sum, row) => sum + starts[row + 1] - starts[row], 0) / rows.length;
  return { level, pooling: pooling ?? GRAPH_DEFAULTS.pooling, typicalNodes };
}

export function chooseModel(
  options: FitOptions,
  { level, task }: { readonly level: Level; readonly task: Task },
  inputs: GraphInputs,
  labels: VisibleLabels,
): ModelChoice {
  const smooths = (): boolean => level === "node" && task === "classification" && isHomophilous(inputs, labels);
  const backbone = chooseBackbone(options, level, smooths);
  // SAS-GNN has few weights, and decay only holds it back.
  const weightDecay = isBuiltIn(backbone) && backbone.name === "sas" ? 0 : WEIGHT_DECAY;
  const { seed, epochs, patience, lr, batchSize } = options;
  const defaults = {
    ...FIT_DEFAULTS,
    weightDecay,
    batchSize: EDGES_PER_GROUP,
    ...(level === "graph" && GRAPH_DEFAULTS),
  };
  const given = { seed, epochs, patience, lr, batchSize, weightDecay: options.weightDecay };
  return {
    backbone,
    readout: chooseReadout(options, level, inputs, labels),
    settings: withDefaults<NetworkSettings>(defaults, given),
  };
}

/** Numbers get quantiles unless the method has no use for them. */
export function chooseHead(
  options: FitOptions,
  { name, score, corrector, alpha }: Plan,
  target: Pick<Target, "task" | "classes" | "learntClasses">,
  { train }: VisibleLabels,
): HeadSettings {
  if (options.head && target.task !== "regression")
    throw new InputError(`${optionName("head")} is ${options.head}, which is for numbers. Leave it out.`);
  const hasOwnScale = corrector === "rr-gnn" || corrector === "neighbours";
  const needsQuantiles =
    score !== undefined && (score.name.endsWith("cqr") || (score.name === "scaled" && !hasOwnScale));
  if (needsQuantiles && options.head === "value")
    throw new InputError(
      `The score ${score.name} needs quantiles. Set ${optionName("head")} to quantile, or leave it out.`,
    );
  const canUseQuantiles = score
    ? needsQuantiles
    : ["auto", "cf-gnn", "rr-gnn"].includes(name) || options.exit === "set" || options.exit === "anytime";
  return headFor(target, train, options.head === "quantile" || (!options.head && canUseQuantiles) ? alpha : undefined);
}

/** What `auto` may spend. Decoupled backbones have one dense layer whatever their depth. */
export function trainingWork(
  { name, options }: Backbone,
  { adjacency, features }: GraphInputs,
  epochs: number,
): number {
  const [depth, width] = [Number(options?.depth) || 2, Number(options?.width) || 64];
  const rows = name === "appnp" || name === "sgc" ? adjacency.rows / depth : adjacency.rows;
  return (
    epochs * epochWork({ rows, links: adjacency.indices.length, featureEntries: features.values.length, depth, width })
  );
}
