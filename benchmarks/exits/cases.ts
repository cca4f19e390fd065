// What the benchmark of exits trains, and which policies it puts on each network.
import type { FitOptions } from "../../packages/graphsure/src/options.ts";

export interface Setting {
  readonly metric: string;
  readonly depth: number;
  readonly epochs: number;
  readonly budgets: readonly number[];
  /** For the exit "set": a size, or a width in the target's unit. */
  readonly setSize: number;
  /** Graphs that leave are not frozen among others, so one network serves all policies. */
  readonly ofGraphs?: boolean;
}

export const SETTINGS: Readonly<Record<string, Setting>> = {
  minesweeper: { metric: "AUC", depth: 15, epochs: 1000, budgets: [5, 7.5, 8.8], setSize: 1 },
  tolokers: { metric: "AUC", depth: 15, epochs: 500, budgets: [5, 7.5], setSize: 1 },
  huangpu: { metric: "accuracy", depth: 15, epochs: 1000, budgets: [5, 7.5], setSize: 3 },
  "shortest-path": { metric: "R²", depth: 15, epochs: 1000, budgets: [5, 7.5], setSize: 2 },
  "peptides-func": {
    metric: "average precision",
    depth: 10,
    epochs: 16,
    budgets: [3.5, 5],
    setSize: 3,
    ofGraphs: true,
  },
};

export const ROWS = ["fixed", "gumbel", "confidence", "jei", "quee", "set"] as const;

export interface Case {
  readonly row: (typeof ROWS)[number];
  /** The depth, budget or size. */
  readonly at: number;
  readonly training: FitOptions;
  readonly policy?: FitOptions;
}

export function casesOf({ depth, epochs, budgets, setSize, ofGraphs }: Setting): Case[] {
  const shared = { model: "sas", depth, epochs } as const;
  const fixed = [1, 2, 4, 6, 9, 12].filter((own) => own < depth - 1).concat(depth);
  const frozen = { ...shared, exit: "confidence" } as const;
  const set = { exit: "set", setSize } as const;
  return [
    ...fixed.map((at): Case => ({ row: "fixed", at, training: { ...shared, depth: at } })),
    ...budgets.map((at): Case => ({ row: "gumbel", at, training: { ...shared, exit: "gumbel", budget: at } })),
    ...(["confidence", "jei", "quee"] as const).flatMap((row) =>
      budgets.map((at): Case => ({ row, at, training: frozen, policy: { exit: row, budget: at } })),
    ),
    { row: "set", at: setSize, training: ofGraphs ? frozen : { ...shared, ...set }, policy: set },
  ];
}
