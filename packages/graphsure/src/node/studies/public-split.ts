import { type Graphs, itemsOf } from "@graphsure/core";
import type { FitOptions } from "../../options.ts";

/** Unless the options give a split, seed s takes public split s, and starts again at the first when they run out. */
export function splitFor(graphs: Graphs, options: FitOptions): (seed: number) => FitOptions["split"] {
  const count = options.split === undefined ? (itemsOf(graphs, options).roles.splits?.length ?? 0) : 0;
  return (seed) => (count > 0 ? `public:${seed % count}` : options.split);
}
