import type { Warn } from "../errors.ts";

/** The key under which `inspect` asks readGraph for every assumption. A symbol, since it is no public option. */
export const ON_NOTE: unique symbol = Symbol("onNote");

export interface WithNotes {
  readonly [ON_NOTE]?: Warn;
}
