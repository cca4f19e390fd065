// From the user's graph and options to labels and matrices.
import {
  chooseFeatures,
  edgeIdentities,
  type FeatureChoice,
  type GraphInputs,
  type Graphs,
  type InputEncoding,
  InputError,
  type Items,
  isMany,
  itemsOf,
  type Level,
  learnInputs,
  optionName,
  quote,
  readTarget,
  splitColumn,
  type Target,
  type Warn,
  warnOfGiveaways,
} from "@graphsure/core";
import type { Handover } from "./distill/site.ts";
import { FIT_DEFAULTS, type FitOptions } from "./options.ts";
import { askedHeadName } from "./uncertainty/choose-head.ts";

export interface Prepared {
  readonly items: Items;
  readonly target: Target;
  readonly features: FeatureChoice;
  readonly edgeFeatures: FeatureChoice;
  readonly encoding: InputEncoding;
  readonly inputs: GraphInputs;
}

const ONLY_AT: Partial<Record<keyof FitOptions, readonly Level[]>> = {
  pooling: ["graph"],
  readoutWidth: ["graph"],
  readoutDropout: ["graph"],
  edgeModel: ["edge"],
  neighbours: ["node"],
};

export function checkLevel(input: Graphs, level: Level, options: FitOptions): void {
  if (level === "graph" && !isMany(input))
    throw new InputError(
      "A graph-level task needs an array of graphs, such as a TU folder or a table of SMILES gives.",
    );
  for (const [name, levels] of Object.entries(ONLY_AT)) {
    if (options[name as keyof FitOptions] === undefined || levels.includes(level)) continue;
    throw new InputError(
      `${optionName(name)} is for a task on ${levels.join("s or ")}s, but this one is on ${level}s. Leave it out.`,
    );
  }
}

/** The edge attribute to predict must not also weigh the messages. */
function weightOption({ level }: Items, target: string, { weight }: FitOptions): FitOptions["weight"] {
  if (level !== "edge" || target !== (weight === undefined ? "weight" : weight)) return weight;
  if (weight === undefined) return null;
  throw new InputError(`The target ${quote(target)} cannot also be the edges' weight. Leave out weight (--weight).`);
}

function warnOfTwins({ graph }: Items, { split }: Target, warn: Warn): void {
  const pairs = edgeIdentities(graph).map((identity) => identity.replace(/\d+$/, ""));
  const trained = new Set(Array.from(split.rows.train, (edge) => pairs[edge]));
  const twins = split.rows.test.filter((edge) => trained.has(pairs[edge])).length;
  if (twins > 0) {
    warn(
      `${twins} test edges join the same nodes as a training edge, so the results may look better than they will be on new pairs. If the file lists each edge both ways, read it as directed or keep one of each.`,
    );
  }
}

function prepareAlone(input: Graphs, options: FitOptions, warn: Warn): Prepared {
  const items = itemsOf(input, options);
  const { level, nodes, edges } = items;
  checkLevel(input, level, options);
  // Counts with few distinct values would otherwise be taken for classes.
  const areCounts =
    askedHeadName(options) === "natpn-count" && items.attributes.get(options.target ?? "")?.type === "number";
  const task = options.task ?? (areCounts ? "regression" : undefined);
  const target = readTarget(items, { ...options, task, seed: options.seed ?? FIT_DEFAULTS.seed }, warn);
  const reservedAt = (own: Level): string[] =>
    own === level ? [target.name, splitColumn(options.split) ?? []].flat() : [];
  const features = chooseFeatures(nodes, reservedAt("node"), options.features, warn);
  const edgeFeatures = chooseFeatures(
    edges,
    reservedAt("edge"),
    options.edgeFeatures ?? (level === "node" ? [] : undefined),
    warn,
  );
  if (level !== "graph") warnOfGiveaways(items, (level === "node" ? features : edgeFeatures).used, target, warn);
  if (level === "edge") warnOfTwins(items, target, warn);

  const { train, validation } = target.split.rows;
  const learnt = learnInputs(
    items,
    {
      ...options,
      features: features.used,
      edgeFeatures: edgeFeatures.used,
      weight: weightOption(items, target.name, options),
      graphs: level === "graph" ? [...train, ...validation] : undefined,
    },
    warn,
  );
  return { items, target, features, edgeFeatures, ...learnt };
}

/** With weights that several sites share, the features and classes are those that the sites agreed on. */
export function prepare(input: Graphs, options: FitOptions, warn: Warn): Prepared {
  const shared = options.shared as Handover | undefined;
  return shared ? shared.adopt(input, options, warn) : prepareAlone(input, options, warn);
}

/** Names by which a saved model knows its labelled rows again. Another file's graphs may well have the same keys. */
export function rowIdentities(items: Items, { fingerprints }: GraphInputs): (row: number) => string {
  if (items.level === "node") return items.key;
  if (items.level === "graph") return (row) => `${items.key(row)}:${fingerprints[row]}`;
  const identities = edgeIdentities(items.graph);
  return (row) => identities[row];
}
