// Whether nodes are trained on all at once, or in mini-batches with sampled neighbours. No label is read.
import {
  type GraphInputs,
  InputError,
  type Level,
  optionName,
  quote,
  refuseOption,
  type Warn,
  withDefaults,
} from "@graphsure/core";
import {
  type Backbone,
  BYTES_PER_GB,
  DEFAULT_MEMORY,
  type GraphSize,
  isBuiltIn,
  sizeOf,
  trainingBytes,
} from "@graphsure/gnn";
import { BACKBONES, type ModelName } from "../backbones.ts";
import type { ModelChoice } from "../choose-model.ts";
import type { FitOptions } from "../options.ts";
import { askedHeadName } from "../uncertainty/choose-head.ts";

/** An epoch has many steps. */
const SAMPLED_DEFAULTS = { epochs: 20, patience: 5 };
const BATCH_SIZES = [256, 128, 64, 32, 16];
/** Each further hop multiplies the nodes of a batch, so `auto` goes no deeper. */
const AUTO_DEPTH = 2;

function defaultNeighbours(hops: number): number[] {
  const first = hops <= 2 ? [25, 10] : hops === 3 ? [10, 5, 3] : [10, 3, 2];
  return Array.from({ length: hops }, (_, hop) => first[hop] ?? 1);
}

function neighboursFor(backbone: Backbone, given: FitOptions["neighbours"]): readonly number[] {
  const { name, options } = backbone;
  if (!isBuiltIn(backbone)) {
    if (typeof given === "object") return [...given];
    throw new InputError(
      `To sample for the backbone ${quote(name)}, set ${optionName("neighbours")} to a list with a count for each hop that it reads, such as [10, 5].`,
    );
  }
  const hops = name === "mlp" ? 0 : Number(options?.depth);
  if (typeof given !== "object") return given ? new Array<number>(hops).fill(given) : defaultNeighbours(hops);
  if (given.length === hops) return [...given];
  return refuseOption(
    "neighbours",
    `has ${given.length} counts, but the model ${name} reads ${hops} hops. Give one for each hop, or a single number, or change ${optionName("depth")}`,
  );
}

/** The largest batch whose step fits, if every node had the mean degree. */
function batchSizeFor(backbone: Backbone, neighbours: readonly number[], whole: GraphSize, bytes: number): number {
  let [reached, last] = [1, 1];
  for (const most of neighbours) {
    last *= Math.min(most, whole.entries / whole.nodes);
    reached += last;
  }
  const fits = (size: number): boolean => {
    const nodes = Math.min(whole.nodes, size * reached);
    // Each round leaves out a hop, which halves the memory or better.
    return trainingBytes(backbone, { nodes, entries: nodes }) / 2 <= bytes;
  };
  return BATCH_SIZES.find(fits) ?? Math.min(...BATCH_SIZES);
}

/** What stands in the way of sampling. */
function obstacleOf(options: FitOptions, level: Level): string | undefined {
  if (level === "edge") return "a task on edges";
  if (options.exit) return "a model with exits";
  return askedHeadName(options) === "gpn" ? "the head gpn" : undefined;
}

function shallower(backbone: Backbone, { model = "auto", depth, neighbours, frozen }: FitOptions): Backbone {
  if (model !== "auto" || depth !== undefined || frozen) return backbone;
  const hops = typeof neighbours === "object" ? neighbours.length : AUTO_DEPTH;
  return BACKBONES[backbone.name as ModelName]({ ...backbone.options, depth: hops });
}

const gigabytes = (bytes: number): string => `${Number((bytes / BYTES_PER_GB).toPrecision(2))} GB`;

/** The choice as it is if the full batch fits, and else with sampled neighbours. */
export function chooseBatches(
  choice: ModelChoice,
  options: FitOptions,
  { adjacency }: GraphInputs,
  warn: Warn,
): ModelChoice {
  const { level } = choice.readout;
  if (level === "graph") return choice;
  const { memory = DEFAULT_MEMORY, epochs, patience } = options;
  const [size, allowed] = [sizeOf(adjacency), memory * BYTES_PER_GB];
  const needed = trainingBytes(choice.backbone, size);
  const asked = (["neighbours", "batchSize"] as const).find((name) => level === "node" && options[name] !== undefined);
  if (!asked && needed <= allowed) return choice;

  const shortage = `Training on the whole graph at once needs about ${gigabytes(needed)}, and ${optionName("memory")} is ${memory} GB`;
  const obstacle = obstacleOf(options, level);
  if (obstacle && asked)
    refuseOption(asked, `samples neighbours, which ${obstacle} cannot be trained on. Leave it out`);
  if (obstacle || (!asked && !isBuiltIn(choice.backbone))) {
    const cause = obstacle
      ? `${obstacle} cannot be trained on sampled neighbours`
      : `a backbone of your own is sampled only if ${optionName("neighbours")} lists its hops`;
    warn(`${shortage}. It is tried all the same, since ${cause}. If memory runs out, lower the width or the depth.`);
    return choice;
  }

  const backbone = shallower(choice.backbone, options);
  const neighbours = neighboursFor(backbone, options.neighbours);
  const batchSize = options.batchSize ?? batchSizeFor(backbone, neighbours, size, allowed);
  if (!asked) {
    const drawn = neighbours.length > 0 ? `, with ${neighbours.join(", ")} sampled neighbours at each hop` : "";
    warn(`${shortage}, so it goes in batches of ${batchSize} nodes${drawn}. Predictions still use every edge.`);
  }
  const settings = {
    ...choice.settings,
    ...withDefaults(SAMPLED_DEFAULTS, { epochs, patience }),
    batchSize,
    neighbours,
  };
  return { ...choice, backbone, settings };
}
