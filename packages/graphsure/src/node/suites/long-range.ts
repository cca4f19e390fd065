// Chosen by the validation metric of seed 0, from a few trials each. Peptides-func's trials were short, and its GCN is
// the best of them made wider and trained for longer. Models with exits take the settings of those without.
import type { FitOptions } from "../../options.ts";
import type { Setting } from "./setting.ts";

const PEPTIDES: FitOptions = { walkSteps: 16, depth: 6, readoutWidth: 512, schedule: "cosine", lr: 0.003 };
const PEPTIDES_SAS: FitOptions = { ...PEPTIDES, model: "sas", width: 64, readoutDropout: 0.2, epochs: 10 };
const DEEP_GCN: FitOptions = {
  model: "gcn",
  depth: 16,
  width: 32,
  residual: true,
  norm: "batch",
  weightDecay: 0,
  schedule: "cosine",
};
const ROADS_SAS: FitOptions = { model: "sas", depth: 12, epochs: 500 };
const PATHS_SAS: FitOptions = { model: "sas", depth: 20, epochs: 300, schedule: "cosine" };

const ROWS: [data: string, name: string, seeds: number, options: FitOptions][] = [
  ["peptides-func", "gcn", 1, { ...PEPTIDES, model: "gcn", width: 96, dropout: 0.1, readoutDropout: 0.25, epochs: 90 }],
  ["peptides-func", "sas", 1, PEPTIDES_SAS],
  ["peptides-func", "sas-exits", 1, { ...PEPTIDES_SAS, exit: "confidence", budget: 4, exitEvery: 2 }],
  ["huangpu", "gcn", 3, { ...DEEP_GCN, dropout: 0.2, epochs: 400, lr: 0.02 }],
  ["huangpu", "sas", 3, ROADS_SAS],
  ["huangpu", "sas-exits", 3, { ...ROADS_SAS, exit: "gumbel", budget: 8 }],
  ["shortest-path", "gcn", 1, { ...DEEP_GCN, dropout: 0, epochs: 300 }],
  ["shortest-path", "sas", 1, PATHS_SAS],
  ["shortest-path", "sas-exits", 1, { ...PATHS_SAS, exit: "gumbel", budget: 10 }],
];

export const LONG_RANGE: readonly Setting[] = ROWS.map(([data, name, seeds, options]) => ({
  data,
  name,
  seeds,
  options: { ...options, method: "split" },
}));
