// Federated training of one early-exit model. Each message may also be given as its JSON, in text or UTF-8 bytes.
// Tensor code loads with the first call.
import type { Graphs } from "@graphsure/core";
import type {
  MergeRoundOptions,
  RoundsOptions,
  SharedModel,
  SiteDescription,
  SiteUpdate,
  TrainingSite,
  TrainingSiteOptions,
} from "./types.ts";

export type {
  MergeRoundOptions,
  RoundsOptions,
  SharedModel,
  SiteDescription,
  SiteUpdate,
  TrainingSite,
  TrainingSiteOptions,
};

/** At a site: splits its labels, and readies its graph for rounds of training with other sites. */
export async function trainingSite(graph: Graphs, options: TrainingSiteOptions): Promise<TrainingSite> {
  return (await import("./site.ts")).trainingSite(graph, options);
}

/** At the server: settles the features, classes and exits of all sites, and draws the first weights. */
export async function startRounds(
  descriptions: readonly (SiteDescription | string | Uint8Array)[],
  options: RoundsOptions = {},
): Promise<SharedModel> {
  return (await import("./rounds.ts")).startRounds(descriptions, options);
}

/** At the server: the next shared model, from the updates that some or all sites made of this one. */
export async function mergeRound(
  shared: SharedModel | string | Uint8Array,
  updates: readonly (SiteUpdate | string | Uint8Array)[],
  options: MergeRoundOptions = {},
): Promise<SharedModel> {
  return (await import("./rounds.ts")).mergeRound(shared, updates, options);
}
