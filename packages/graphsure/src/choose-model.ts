import { type Csr, homophily, InputError, type Labels, optionName, type Task } from "@graphsure/core";
import { BACKBONE_RULES, type Backbone, type BackboneOptions, isBuiltIn } from "@graphsure/gnn";
import { BACKBONES, type ModelName } from "./backbones.ts";
import type { FitOptions } from "./options.ts";

type VisibleLabels = { readonly train: Labels<"train">; readonly validation: Labels<"validation"> };

export interface ModelChoice {
  readonly backbone: Backbone;
  readonly weightDecay: number;
}

/** Smoothing over the graph is best where neighbours share a class; elsewhere a node's own state must be kept apart. */
const AUTO: Record<"homophilous" | "other", { name: ModelName; options: BackboneOptions }> = {
  homophilous: { name: "appnp", options: { inputDropout: 0.5 } },
  other: { name: "sage", options: { depth: 4, residual: true, norm: "layer", dropout: 0.3 } },
};
const LEAST_HOMOPHILY = 0.6;
const FEWEST_LABELLED_EDGES = 10;

const WEIGHT_DECAY = 5e-4;
/** SAS-GNN has few weights, and decay only holds it back. */
const WEIGHT_DECAY_OF: Partial<Record<ModelName, number>> = { sas: 0 };

function visibleHomophily(adjacency: Csr, labels: VisibleLabels): number | undefined {
  const classOf = new Int32Array(adjacency.rows).fill(-1);
  for (const { nodes, values } of [labels.train, labels.validation])
    for (const [at, node] of nodes.entries()) classOf[node] = values[at];
  const { adjusted, ends } = homophily(adjacency, classOf);
  return ends >= 2 * FEWEST_LABELLED_EDGES ? adjusted : undefined;
}

/** Reads training and validation labels only. */
export function chooseModel(options: FitOptions, task: Task, adjacency: Csr, labels: VisibleLabels): ModelChoice {
  const { model = "auto" } = options;
  const given = Object.entries(options).filter(
    ([name, value]) => Object.hasOwn(BACKBONE_RULES, name) && value !== undefined,
  );
  if (typeof model === "object") {
    if (given.length > 0)
      throw new InputError(
        `${optionName(given[0][0])} applies to a model given by name. Pass it to the function that makes the backbone.`,
      );
    return { backbone: model, weightDecay: options.weightDecay ?? weightDecayOf(model) };
  }
  const agreement = model === "auto" && task === "classification" ? visibleHomophily(adjacency, labels) : undefined;
  const preset =
    model === "auto"
      ? AUTO[(agreement ?? 0) >= LEAST_HOMOPHILY ? "homophilous" : "other"]
      : { name: model, options: {} };
  const backbone = BACKBONES[preset.name]({ ...preset.options, ...Object.fromEntries(given) });
  return { backbone, weightDecay: options.weightDecay ?? weightDecayOf(backbone) };
}

function weightDecayOf(backbone: Backbone): number {
  return (isBuiltIn(backbone) ? WEIGHT_DECAY_OF[backbone.name as ModelName] : undefined) ?? WEIGHT_DECAY;
}
