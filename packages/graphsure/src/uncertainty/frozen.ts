// A new head on the backbone of a trained model.
import {
  byPart,
  DEFAULT_SHARES,
  encodeInputs,
  type Graphs,
  itemsOf,
  optionName,
  readTarget,
  refuseOption,
  type Warn,
} from "@graphsure/core";
import { BACKBONE_RULES } from "@graphsure/gnn";
import { type Inside, insideOf } from "../model.ts";
import { sceneFor } from "../network.ts";
import { FIT_DEFAULTS, type FitOptions } from "../options.ts";
import { checkLevel, type Prepared } from "../prepare.ts";
import { RAW_CAVEAT } from "./choose-head.ts";

/** The options that the frozen model has settled. */
const SETTLED = [
  ...[
    "model",
    "level",
    "features",
    "edgeFeatures",
    "walkSteps",
    "direction",
    "weight",
    "edgeModel",
    "pooling",
    "readoutWidth",
    "readoutDropout",
    "split",
  ],
  ...Object.keys(BACKBONE_RULES),
] as (keyof FitOptions)[];

export function frozenBase(options: FitOptions): Inside | undefined {
  if (!options.frozen) return undefined;
  const base = insideOf(options.frozen) ?? refuseOption("frozen", "is not a model from fit or load. Give one");
  const settled = SETTLED.find((name) => options[name] !== undefined);
  if (settled) refuseOption(settled, `is that of the model in ${optionName("frozen")}. Leave it out`);
  if (options.exit)
    refuseOption("exit", `needs a backbone that is trained with its exits. Leave it or ${optionName("frozen")} out`);
  if (options.anchor && options.anchor !== "readout")
    refuseOption(
      "anchor",
      `is ${options.anchor}, but a frozen backbone cannot learn to read anchors. Set it to readout`,
    );
  const { exits, sampling: { anchor, members } = {} } = base.state;
  if (exits || members || (anchor && anchor.place !== "readout"))
    refuseOption(
      "frozen",
      "needs one plain backbone, but this model has exits, is an ensemble or is anchored below its readout. Give another",
    );
  return base;
}

/** Rows keep the part that they had, so that no label that shaped the backbone calibrates. New ones are split at random. */
export function prepareFrozen(input: Graphs, options: FitOptions, { state }: Inside, warn: Warn): Prepared {
  const { report, encoding, graph } = state;
  const { level, features, edgeFeatures, leftOut } = report;
  const { target: name = report.target, seed = FIT_DEFAULTS.seed } = options;
  if ((level === "node" ? features : level === "edge" ? edgeFeatures : []).includes(name))
    refuseOption("target", "is a feature of the frozen model. Predict another attribute");
  const items = itemsOf(input, { level });
  checkLevel(input, level, options);
  const inputs = encodeInputs(items, encoding, warn);
  const { locate } = sceneFor({ items, inputs, encoding }, seed);
  const kept = byPart((part) => locate(graph.parts[part]).filter((row) => row >= 0));
  if (2 * kept.train.length < graph.parts.train.length)
    warn(
      `Only ${kept.train.length} of the frozen model's ${graph.parts.train.length} training ${level}s were recognised. If the others are here under other keys, some will calibrate, and the guarantee does not hold.`,
    );
  const task = options.task ?? (name === report.target ? report.task : undefined);
  const target = readTarget(items, { target: name, task, seed, split: DEFAULT_SHARES, kept }, warn);
  const caveat = report.caveat === RAW_CAVEAT ? undefined : report.caveat;
  if (caveat) warn(caveat);
  return {
    items,
    inputs,
    encoding,
    target: { ...target, split: { ...target.split, description: `the frozen model's ${report.split}`, caveat } },
    features: { used: features, leftOut: leftOut.filter((one) => !one.level) },
    edgeFeatures: { used: edgeFeatures, leftOut: leftOut.filter((one) => one.level) },
  };
}
