// Calibration on graphs larger than those trained on: readout anchoring beside its baselines.
import { fieldOf, type Measurement, mean, range, type Suite, spread } from "../suite.ts";
import { fitSmall, onLarge, smallAndLarge } from "../uncertainty/size-shift.ts";

const SETS = ["PROTEINS", "NCI1", "NCI109", "DD"];
const RUNS = 5;

const TITLES = {
  plain: "Plain",
  anchor: "Anchored",
  frozen: "Anchored, frozen",
  temperature: "Temperature",
  ensemble: "Ensemble of 3",
};

async function measure(name: string, seed: number): Promise<Measurement> {
  const graphs = await smallAndLarge(name);
  const plain = await fitSmall(graphs, { seed });
  const models: Record<keyof typeof TITLES, typeof plain> = {
    plain,
    anchor: await fitSmall(graphs, { seed, anchor: "readout" }),
    frozen: await fitSmall(graphs, { seed, anchor: "readout", frozen: plain }),
    temperature: await fitSmall(graphs, { seed, method: "temperature" }),
    ensemble: await fitSmall(graphs, { seed, ensemble: 3 }),
  };
  return Object.fromEntries(
    Object.entries(models).flatMap(([kind, model]) =>
      Object.entries(onLarge(model, graphs)).map(([field, value]) => [`${kind}.${field}`, value]),
    ),
  );
}

export const suite: Suite = {
  cases: Object.fromEntries(
    range(RUNS).flatMap((seed) => SETS.map((name) => [`${name} ${seed}`, () => measure(name, seed)])),
  ),
  tables(results) {
    const [kinds, header] = [Object.keys(TITLES), Object.values(TITLES)];
    const cells = (name: string, field: string, digits: number, scale: number): string[] =>
      kinds.map((kind) => spread(fieldOf(results, name, `${kind}.${field}`), digits, scale));
    const ece = (name: string, kind: string): number => mean(fieldOf(results, name, `${kind}.ece`));
    return {
      "size-shift": [
        ["ECE", ...header, "Anchored over plain"],
        ...SETS.map((name) => [
          name,
          ...cells(name, "ece", 3, 1),
          (ece(name, "anchor") / ece(name, "plain")).toFixed(2),
        ]),
      ],
      "size-shift-accuracy": [
        ["Accuracy, %", ...header, "Anchored, estimated", "Anchored, coverage"],
        ...SETS.map((name) => [
          name,
          ...cells(name, "accuracy", 0, 100),
          ...["estimated", "coverage"].map((field) => spread(fieldOf(results, name, `anchor.${field}`), 0, 100)),
        ]),
      ],
    };
  },
};
