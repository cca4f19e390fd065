/** Every row's set: `members` is [rows, columns], 1 where the class is in it. */
export interface Sets {
  readonly rows: number;
  readonly columns: number;
  readonly members: Uint8Array;
}

/** Every row's interval. No lower end is above its upper end. */
export interface Intervals {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export type Answers = Sets | Intervals;

export function areSets(answers: Answers): answers is Sets {
  return "members" in answers;
}
