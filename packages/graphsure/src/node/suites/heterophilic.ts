// Chosen by the validation metric, starting from Luo et al. 2024: on split 0 for minesweeper and tolokers, on five
// splits for squirrel and on ten for chameleon. Most of the trials went to each graph's best backbone. On the
// first two graphs SAS-GNN keeps its defaults, which no trial clearly beat. Exits have half the depth as their budget.
import type { FitOptions } from "../../options.ts";
import type { Setting } from "./setting.ts";

const STACK: FitOptions = { depth: 4, residual: true, norm: "batch" };
const ANNEALED: FitOptions = { schedule: "cosine", weightDecay: 0, dropout: 0.2, lr: 0.03 };
const DEEP_SAS: FitOptions = { model: "sas", depth: 15, epochs: 500 };
const HALFWAY: FitOptions = { exit: "gumbel", budget: 7.5 };
/** On the two Wikipedia graphs, structure alone says about as much as the words. */
const WORDLESS: FitOptions = { features: [], schedule: "cosine", dropout: 0.3 };
const PAGES_SAS: FitOptions = { ...WORDLESS, model: "sas", depth: 6, epochs: 100 };
const PAGES_SAGE: FitOptions = { ...STACK, ...WORDLESS, model: "sage", width: 64, dropout: 0.5 };
const PAGES_GAT: FitOptions = { ...STACK, ...WORDLESS, model: "gat", depth: 3, width: 32 };

const BY_DATA: Record<string, [name: string, seeds: number, options: FitOptions][]> = {
  minesweeper: [
    ["gcn", 3, { ...STACK, ...ANNEALED, model: "gcn", depth: 12, width: 32, epochs: 400 }],
    ["sage", 3, { ...ANNEALED, model: "sage", depth: 12, width: 64, norm: "batch", epochs: 1000, lr: 0.02 }],
    ["sas", 3, DEEP_SAS],
    ["sas-exits", 3, { ...DEEP_SAS, ...HALFWAY }],
  ],
  tolokers: [
    ["gcn", 3, { ...STACK, ...ANNEALED, model: "gcn", width: 64, dropout: 0.3, epochs: 500 }],
    ["sage", 3, { ...STACK, ...ANNEALED, model: "sage", width: 32, epochs: 300, lr: 0.02 }],
    ["sas", 3, DEEP_SAS],
    ["sas-exits", 3, { ...DEEP_SAS, ...HALFWAY }],
  ],
  "chameleon-filtered": [
    [
      "gcn",
      10,
      {
        model: "gcn",
        depth: 2,
        width: 128,
        inputDropout: 0.9,
        walkSteps: 8,
        weightDecay: 0.002,
        epochs: 200,
        schedule: "cosine",
      },
    ],
    ["sage", 10, { ...PAGES_SAGE, inputDropout: 0.3, epochs: 60 }],
    ["gat", 10, { ...PAGES_GAT, epochs: 60 }],
    ["sas", 10, { ...PAGES_SAS, epochs: 60 }],
    ["sas-exits", 10, { ...PAGES_SAS, exit: "gumbel", budget: 3 }],
  ],
  "squirrel-filtered": [
    ["gcn", 10, { ...STACK, model: "gcn", width: 128, dropout: 0.7, inputDropout: 0.8, patience: 50 }],
    ["sage", 10, { ...PAGES_SAGE, depth: 3, inputDropout: 0.2, epochs: 80 }],
    ["gat", 10, { ...PAGES_GAT, epochs: 80 }],
    ["sas", 10, PAGES_SAS],
    ["sas-exits", 10, { ...PAGES_SAS, exit: "gumbel", budget: 3 }],
  ],
};

export const HETEROPHILIC: readonly Setting[] = Object.entries(BY_DATA).flatMap(([data, rows]) =>
  rows.map(([name, seeds, options]) => ({ data, name, seeds, options: { ...options, method: "split" } })),
);
