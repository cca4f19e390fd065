// Node classification where neighbours' classes differ, with tuned settings.
import { HETEROPHILIC } from "../../packages/graphsure/src/node/suites/heterophilic.ts";
import type { Suite } from "../suite.ts";
import { tunedSuite } from "../tuned.ts";

/** GCN and SAGE are the tuned ones of Luo et al. 2024. Tolokers and GAT ("GAT-sep") are from Platonov et al. 2023. */
export const suite: Suite = tunedSuite("heterophilic", HETEROPHILIC, {
  minesweeper: { metric: "auc", splits: 10, published: { gcn: 97.86, sage: 97.77, gat: 93.91 } },
  tolokers: { metric: "auc", splits: 10, published: { gcn: 83.64, sage: 82.43, gat: 83.78 } },
  "chameleon-filtered": { metric: "accuracy", splits: 10, published: { gcn: 46.29, sage: 44.81, gat: 39.26 } },
  "squirrel-filtered": { metric: "accuracy", splits: 10, published: { gcn: 45.01, sage: 40.78, gat: 35.46 } },
});
