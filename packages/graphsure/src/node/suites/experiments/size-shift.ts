// Calibration on graphs larger than those trained on: readout anchoring beside its baselines.
import type { FitOptions } from "../../../options.ts";
import type { Experiment } from "../experiment.ts";
import { fieldOf, mean, measured, range, spread } from "../figures.ts";
import { plainName } from "../select.ts";

const SETS = ["PROTEINS", "NCI1", "NCI109", "DD"];

export const BACKBONE: FitOptions = { model: "gin", depth: 3, width: 32 };

const TITLES = {
  plain: "Plain",
  anchor: "Anchored",
  frozen: "Anchored, frozen",
  temperature: "Temperature",
  ensemble: "Ensemble of 3",
};

export const SIZE_SHIFT: Experiment = {
  name: "size-shift",
  about:
    "A GIN learns from the smallest half of the graphs and is tested on the largest tenth, where the guarantee does not hold.",
  series: SETS.map((name) => ({
    name,
    data: plainName(name),
    model: "gin",
    protocol: { name: "size-shift" },
    options: { ...BACKBONE, method: "split" },
    seeds: range(5),
  })),
  tables(results) {
    const [kinds, header] = [Object.keys(TITLES), Object.values(TITLES)];
    const cells = (name: string, field: string, digits: number, scale: number): string[] =>
      kinds.map((kind) => spread(fieldOf(results, name, `${kind}.${field}`), digits, scale));
    const ece = (name: string, kind: string): number => mean(fieldOf(results, name, `${kind}.ece`));
    return {
      "size-shift": [
        ["ECE", ...header, "Anchored over plain"],
        ...measured(results, SETS).map((name) => [
          name,
          ...cells(name, "ece", 3, 1),
          (ece(name, "anchor") / ece(name, "plain")).toFixed(2),
        ]),
      ],
      "size-shift-accuracy": [
        ["Accuracy, %", ...header, "Anchored, estimated", "Anchored, coverage"],
        ...measured(results, SETS).map((name) => [
          name,
          ...cells(name, "accuracy", 0, 100),
          ...["estimated", "coverage"].map((field) => spread(fieldOf(results, name, `anchor.${field}`), 0, 100)),
        ]),
      ],
    };
  },
};
