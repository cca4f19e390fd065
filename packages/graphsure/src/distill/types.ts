// The options and messages of federated training, as users see them.
import type { FitOptions } from "../options.ts";
import type { RunOptions } from "../shared-options.ts";

/** The options that say what to read from a site's graph are `fit`'s. */
export interface TrainingSiteOptions
  extends RunOptions,
    Pick<
      FitOptions,
      | "target"
      | "level"
      | "task"
      | "features"
      | "edgeFeatures"
      | "walkSteps"
      | "weight"
      | "direction"
      | "split"
      | "seed"
      | "signal"
    > {
  /** The site's name, which no other site has. */
  readonly name: string;
  /** The most steps that it can afford. It runs to the last exit within them. */
  readonly depth: number;
}

export interface RoundsOptions
  extends Pick<FitOptions, "width" | "dropout" | "inputDropout" | "lr" | "weightDecay" | "seed"> {
  /** How the server merges the sites' weights. */
  readonly method?: "darkdistill" | "darkdistill-pl" | "average";
  /** Whether the deeper heads also learn the teachers' answers on the generated samples. Without, it is the paper's method. */
  readonly softLabels?: boolean;
  /** The steps between exits. By default a quarter of the greatest depth, or the least depth if that is less. */
  readonly exitEvery?: number;
  /** The epochs that a site trains for in each round. */
  readonly epochs?: number;
}

export interface MergeRoundOptions extends RunOptions, Pick<FitOptions, "signal"> {}

/** From a site, once: the names of its classes, and the means, scales and categories of its features. Plain JSON. */
export interface SiteDescription {
  readonly format: "graphsure-site-description";
  readonly version: 1;
  readonly site: string;
}

/** From the server, in each round: the weights, and what the sites agreed on. Plain JSON, and all of the server's state. */
export interface SharedModel {
  readonly format: "graphsure-shared-model";
  readonly version: 1;
  /** The rounds merged so far. */
  readonly round: number;
  /** The depth of every exit. */
  readonly depths: readonly number[];
}

/** From a site, in each round: its weights, and its numbers of training labels by class and by difficulty. Plain JSON. */
export interface SiteUpdate {
  readonly format: "graphsure-site-update";
  readonly version: 1;
  readonly site: string;
  /** That of the shared model that it started from. */
  readonly round: number;
  /** Of that shared model, at the site's last exit, if the site has validation labels. */
  readonly validationLoss?: number;
}

/** One owner's side of federated training. It keeps nothing from round to round, so it can be opened anew for each. */
export interface TrainingSite {
  readonly description: SiteDescription;
  /** One round on the site's training labels. */
  train(shared: SharedModel | string | Uint8Array): Promise<SiteUpdate>;
  /** Options with which `fit`, on the site's graph, calibrates the shared weights instead of training its own. */
  fitOptions(shared: SharedModel | string | Uint8Array): Promise<FitOptions>;
}
