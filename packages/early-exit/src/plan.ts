// What the user asked of exits, checked before any training.
import { optionName, refuseOption, type Task } from "@graphsure/core";
import { type Architecture, isBuiltIn, isPlainTop, type Snapshot } from "@graphsure/gnn";
import { weightsUpTo } from "./distill/averaging.ts";
import { exitDepths, type Member } from "./ladder.ts";
import { checkAvcsTask } from "./nested/nesting.ts";
import type { ExitPolicy } from "./policy.ts";
import { chainMembers } from "./training/chain.ts";
import type { ExitWeights } from "./training/heads-at-exits.ts";

export type ExitName = "gumbel" | "confidence" | "jei" | "quee" | "set" | "anytime";

export const EXIT_NAMES: readonly ExitName[] = ["gumbel", "confidence", "jei", "quee", "set", "anytime"];

/** Where each node or graph stops. */
export interface ExitOptions {
  /** A policy, or its name. With "anytime" all run to the end, unless the caller of `anytime` stops. */
  readonly exit?: ExitName | ExitPolicy;
  /** The mean depth to keep to, on the validation nodes or graphs. */
  readonly budget?: number;
  /** For "gumbel", "jei" and "quee": the loss that the whole depth is worth. */
  readonly depthCost?: number;
  /** The steps between exits. By default 1 for "gumbel" and "anytime", and otherwise a fifth of the depth. */
  readonly exitEvery?: number;
  /** How the exits' losses are weighed, where each has its own head. */
  readonly exitWeights?: "adaloss" | "equal";
  /** For "anytime" and "set": the number of networks of doubling depth to run one after another (EANN). */
  readonly chain?: number;
  /** For "set": the size of a set, by default 1, or the width of an interval, at which to stop. */
  readonly setSize?: number;
  /** How nested sets are made. "avcs" has no guarantee. */
  readonly nested?: "conformal" | "avcs";
  /** The weights that several sites have trained, as a site's `fitOptions` gives them. With `epochs`, they are trained further. */
  readonly shared?: object;
}

/** Weights that were trained elsewhere. */
export interface Inherited {
  readonly weights: Snapshot;
  /** Whether they are only a start, from which training goes on for as long as validation gains by it. */
  readonly isStart: boolean;
}

export interface ExitPlan extends Pick<ExitOptions, "budget" | "depthCost" | "setSize"> {
  readonly exit: ExitName | ExitPolicy;
  readonly members: readonly Member[];
  readonly exitWeights: ExitWeights;
  readonly freezes: boolean;
  readonly inherited?: Inherited;
  readonly nested: "conformal" | "avcs";
}

const USUAL_EXITS = 5;
const OWN = "one of your own";

const ONLY_WITH: Record<Exclude<keyof ExitOptions, "exit">, readonly string[]> = {
  budget: ["gumbel", "confidence", "jei", "quee", OWN],
  depthCost: ["gumbel", "jei", "quee"],
  exitEvery: [...EXIT_NAMES, OWN],
  exitWeights: ["confidence", "jei", "quee", "set", "anytime", OWN],
  chain: ["anytime", "set"],
  setSize: ["set"],
  nested: [...EXIT_NAMES, OWN],
  shared: ["confidence", "jei", "quee", "set", "anytime", OWN],
};

function checkTop(architecture: Architecture, { exitWeights, nested }: ExitOptions): void {
  const { head, sampling: { anchor, members, dropoutPasses } = {} } = architecture;
  const { recipe } = head.settings;
  const manyDepths = "runs the steps several times, so with exits a row would have no one depth";
  if (members) refuseOption("ensemble", `${manyDepths}. Leave one of them out, or anchor at the readout`);
  if (dropoutPasses) refuseOption("mcDropout", `${manyDepths}. Leave one of them out, or anchor at the readout`);
  if (anchor && anchor.place !== "readout")
    refuseOption("anchor", `is ${anchor.place}, which ${manyDepths}. Set it to readout`);
  if (recipe?.name === "gpn" && !recipe.own)
    refuseOption(
      "head",
      "is gpn, which needs the evidence of all nodes at once, so none can take an exit. Use postnet or natpn",
    );
  if (recipe && exitWeights === "adaloss")
    refuseOption(
      "exitWeights",
      `is adaloss, which divides by the losses, and those of the head ${recipe.name} need not be above 0. Leave it out`,
    );
  if (nested === "avcs" && (recipe || !isPlainTop(architecture)))
    refuseOption(
      "nested",
      "is avcs, which puts a Bayesian head of its own in the place of the plain one. Leave it out, or leave out the head and the anchor",
    );
}

export function planExits(
  options: ExitOptions & { readonly epochs?: number },
  architecture: Architecture,
  task: Task,
): ExitPlan | undefined {
  const {
    backbone,
    readout: { level },
    head,
  } = architecture;
  const { exit, budget, depthCost, chain = 1, nested = "conformal" } = options;
  const { exitWeights = head.settings.recipe ? "equal" : "adaloss" } = options;
  for (const [option, exits] of Object.entries(ONLY_WITH))
    if (
      options[option as keyof ExitOptions] !== undefined &&
      !exits.includes(typeof exit === "object" ? OWN : (exit ?? ""))
    )
      refuseOption(
        option,
        `needs ${optionName("exit")} to be ${exits.join(", ").replace(/, ([^,]*)$/, " or $1")}. Set that, or leave it out`,
      );
  if (exit === undefined) return undefined;
  if (level === "edge") refuseOption("exit", "is for tasks on nodes or graphs. Leave it out");
  if (!isBuiltIn(backbone) || backbone.name !== "sas")
    refuseOption("exit", `needs the model sas, whose steps share their weights. Leave out ${optionName("model")}`);
  checkTop(architecture, options);
  if (nested === "avcs") checkAvcsTask(task);
  if (exit === "set" && task !== "classification" && options.setSize === undefined)
    refuseOption(
      "setSize",
      `is needed: the ${task === "regression" ? "width of an interval" : "number of labels"} at which to stop`,
    );
  if (task !== "regression" && !Number.isInteger(options.setSize ?? 1))
    refuseOption("setSize", `is ${options.setSize}, but the size of a set is a whole number`);

  const depth = Number(backbone.options?.depth);
  const every = options.exitEvery ?? (exit === "gumbel" || exit === "anytime" ? 1 : Math.ceil(depth / USUAL_EXITS));
  if (depth < 2 ** (chain - 1))
    refuseOption(
      "chain",
      `is ${chain}, which needs a depth of at least ${2 ** (chain - 1)}. Lower it, or raise the depth`,
    );
  const members = chainMembers(chain, depth, every);
  const depths = exitDepths(members);
  const [freezes, shared] = [
    exit !== "set" && exit !== "anytime",
    options.shared as Pick<Inherited, "weights"> | undefined,
  ];
  // The shallowest of several sites may have just one.
  if (depths.length < 2 && (freezes || !shared))
    refuseOption(
      "exit",
      `needs at least two exits, but a depth of ${depth} with one every ${every} gives one. Raise the depth, or lower ${optionName("exitEvery")}`,
    );
  if (budget !== undefined && budget < depths[0])
    refuseOption(
      "budget",
      `is ${budget}, but the first exit is at depth ${depths[0]}. Raise it, or lower ${optionName("exitEvery")}`,
    );
  return {
    exit,
    members,
    freezes,
    inherited: shared && { weights: weightsUpTo(shared.weights, depth), isStart: options.epochs !== undefined },
    budget,
    depthCost,
    exitWeights,
    nested,
    setSize: exit === "set" ? (options.setSize ?? 1) : undefined,
  };
}
