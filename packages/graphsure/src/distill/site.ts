// A site's side of federated training: its description, its rounds, and the way from the shared weights into `fit`.
import {
  checkOption,
  checkOptions,
  type Graphs,
  hashText,
  InputError,
  quote,
  quoteList,
  type Rule,
  refuseOption,
  type Warn,
  warnOnConsole,
} from "@graphsure/core";
import { trainLocally, weightsUpTo } from "@graphsure/early-exit";
import type { Snapshot } from "@graphsure/gnn";
import { openCompute } from "@graphsure/kernels";
import { type FitOptions, GRAPH_DEFAULTS } from "../options.ts";
import type { Prepared } from "../prepare.ts";
import { RUN_RULES } from "../shared-options.ts";
import { DESCRIPTION, type OpenShared, openShared, seal, UPDATE, weightsToText } from "./messages.ts";
import { architectureOf, POOLING, ROUND_LIMITS, rulesOfFit } from "./settings.ts";
import { asAgreed, readSite, refuseSplit, type SiteData, splitSha256 } from "./site-data.ts";
import type { TrainingSite, TrainingSiteOptions } from "./types.ts";

/** What `fit` finds in its option `shared`. */
export interface Handover {
  readonly weights: Snapshot;
  /** Stands in for `prepare`. */
  adopt(input: Graphs, options: FitOptions, warn: Warn): Prepared;
}

const SITE_RULES: Record<keyof TrainingSiteOptions, Rule> = {
  name: {
    expected: `a name of 1 to ${ROUND_LIMITS.nameLength} characters`,
    accepts: (name) => typeof name === "string" && name !== "" && name.length <= ROUND_LIMITS.nameLength,
  },
  ...rulesOfFit(["depth", "target", "level", "task", "features", "edgeFeatures", "walkSteps", "weight", "direction"]),
  ...rulesOfFit(["split", "seed", "signal"]),
  ...RUN_RULES,
};

/** The options of `fit` that the shared weights settle, or have no use for. */
const SETTLED = ["model", "width", "exitEvery", "pooling", "chain", "head", "anchor", "queue", "checkpoint"] as const;

function optionsOfNetwork(data: SiteData, shared: OpenShared, depth: number): FitOptions {
  const { subject, depths, settings, weights } = shared;
  const { width, exitEvery, dropout, inputDropout, lr, weightDecay } = settings;
  const pooling = subject.level === "graph" ? POOLING : undefined;
  const network: FitOptions = {
    model: "sas",
    depth,
    width,
    exitEvery,
    pooling,
    dropout,
    inputDropout,
    lr,
    weightDecay,
  };
  const adopt: Handover["adopt"] = (input, options, warn) => {
    const odd = SETTLED.find((name) => options[name] !== network[name]);
    if (odd) refuseOption(odd, "does not fit the shared weights. Leave it out, or as fitOptions gives it");
    if (!depths.includes(options.depth as number))
      refuseOption(
        "depth",
        `is ${options.depth}, but the shared model has its exits at ${quoteList(depths, 16)}. Give one of those`,
      );
    const now = readSite(data.site, input, options, warn);
    if (now.visibleRows !== data.visibleRows) refuseSplit(data.site);
    return asAgreed(now, subject, warn);
  };
  const handover: Handover = { weights, adopt };
  return { ...network, exit: "anytime", shared: handover };
}

export async function trainingSite(input: Graphs, options: TrainingSiteOptions): Promise<TrainingSite> {
  checkOptions("trainingSite", options, SITE_RULES);
  for (const name of ["name", "depth"] as const) checkOption(name, options[name], SITE_RULES[name]);
  const { name: site, depth: affordable, ...reading } = options;
  const { onWarning: warn = warnOnConsole, signal } = reading;
  const data = readSite(site, input, reading, warn);
  const { items, target } = data.prepared;
  const split = await splitSha256(data);
  let last: { readonly subject: string; readonly prepared: Prepared } | undefined;

  async function join(given: unknown): Promise<[shared: OpenShared, depth: number]> {
    const shared = await openShared(given);
    const known = shared.sites.find((one) => one.site === site);
    if (!known)
      throw new InputError(
        `The site ${quote(site)} is not among those of the shared model, ${quoteList(shared.sites.map((one) => one.site))}. Start the rounds with its description.`,
      );
    if (known.splitSha256 !== split) refuseSplit(site);
    return [shared, known.depth];
  }

  /** The agreement is the same in every round, so the graph is encoded once. */
  function preparedFor(shared: OpenShared): Prepared {
    const subject = JSON.stringify(shared.subject);
    if (last?.subject !== subject) last = { subject, prepared: asAgreed(data, shared.subject, warn) };
    return last.prepared;
  }

  return {
    description: await seal(DESCRIPTION, {
      site,
      depth: affordable,
      labels: target.labels.train.rows.length,
      splitSha256: split,
      nodes: items.nodes.count,
      subject: data.subject,
    }),

    async train(given) {
      const [shared, depth] = await join(given);
      const { round, depths, subject, settings } = shared;
      const { inputs, target: agreed } = preparedFor(shared);
      const compute = await openCompute(reading);
      const seed = hashText(`${settings.seed}:${round}:${site}`);
      const { weights, classes, difficulties, validationLoss } = await trainLocally({
        compute,
        architecture: architectureOf(subject, settings),
        inputs,
        labels: { train: agreed.labels.train, validation: agreed.labels.validation },
        settings: { ...settings, seed, patience: 0, batchSize: GRAPH_DEFAULTS.batchSize },
        hooks: { signal },
        depths: depths.filter((own) => own <= depth),
        start: weightsUpTo(shared.weights, depth),
      }).finally(() => compute.trim(0));
      const [basis, text] = [shared.contentSha256, weightsToText(weights)];
      return seal(UPDATE, { site, round, basis, weights: text, classes, difficulties, validationLoss });
    },

    async fitOptions(given) {
      return { ...reading, ...optionsOfNetwork(data, ...(await join(given))) };
    },
  };
}
