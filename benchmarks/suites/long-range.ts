// Tasks that need many hops, with tuned settings.
import { LONG_RANGE } from "../../packages/graphsure/src/node/suites/long-range.ts";
import type { Suite } from "../suite.ts";
import { tunedSuite } from "../tuned.ts";

/** The published GCN is that of Tönshoff et al. */
export const suite: Suite = tunedSuite("long-range", LONG_RANGE, {
  "peptides-func": { metric: "averagePrecision", splits: 1, published: { gcn: 68.6 } },
  huangpu: { metric: "accuracy" },
  "shortest-path": { metric: "r2" },
});
