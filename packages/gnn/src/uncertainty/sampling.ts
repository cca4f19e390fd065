// The ways in which a model answers each row several times, as a saved model holds them.

export const ANCHOR_PLACES = ["input", "hidden", "readout"] as const;
export const ANCHOR_RULES = ["mean", "paper", "code"] as const;

export interface AnchorSettings {
  readonly place: (typeof ANCHOR_PLACES)[number];
  readonly count: number;
  /** For "hidden": the layers below the anchor. */
  readonly after?: number;
  /** How class probabilities are made from the anchors'. By default they are averaged. */
  readonly rule?: (typeof ANCHOR_RULES)[number];
}

export interface Sampling {
  readonly anchor?: AnchorSettings;
  /** The networks of an ensemble. */
  readonly members?: number;
  /** The passes of MC dropout. */
  readonly dropoutPasses?: number;
  /** Whether a value without ends gets the samples' spread as its scale. */
  readonly isScaled?: boolean;
}

/** The samples that one network gives. */
export function passCount({ anchor, dropoutPasses = 1 }: Sampling = {}): number {
  return (anchor?.count ?? 1) * dropoutPasses;
}

/** Before the names of each member's weights. */
export function memberPrefixes({ members = 1 }: Sampling = {}): string[] {
  return Array.from({ length: members }, (_, at) => (members > 1 ? `members.${at}.` : ""));
}
