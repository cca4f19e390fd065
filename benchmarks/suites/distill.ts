// Federated training on Cora-ML, cut into four sites of different depth: DarkDistill beside plain averaging.
import type { AbstractGraph } from "graphology-types";
import { type FitOptions, fit, mergeRound, type RoundsOptions, readGraph, startRounds, trainingSite } from "graphsure";
import { toGraphology } from "graphsure/core";
import { cutIntoSites } from "../../examples/cut-into-sites.ts";
import { fieldOf, type Measurement, mean, quiet, range, type Suite, spread } from "../suite.ts";

const RUNS = 5;
const ROUNDS = 15;
const DEPTHS = [2, 4, 6, 8];
const NETWORK = { inputDropout: 0.5, exitEvery: 2, epochs: 5 };
const PERSONAL_EPOCHS = 15;
const RUN = { threads: quiet.threads, onWarning: quiet.onWarning };
const SPLIT = "20/10/35/35";

const METHODS: Record<string, [label: string, options: RoundsOptions | undefined]> = {
  alone: ["Each site alone", undefined],
  average: ["`average`", { method: "average" }],
  soft: ["`darkdistill`", { method: "darkdistill" }],
  "parallel-soft": ["`darkdistill-pl`", { method: "darkdistill-pl" }],
  paper: ["`darkdistill`, no soft labels", { method: "darkdistill", softLabels: false }],
  parallel: ["`darkdistill-pl`, no soft labels", { method: "darkdistill-pl", softLabels: false }],
};

type Figures = Record<"accuracy" | "coverage" | "size", number>;

let cora: AbstractGraph | undefined;

async function trainedTogether(graphs: AbstractGraph[], seed: number, options: RoundsOptions): Promise<FitOptions[]> {
  const sites = await Promise.all(
    graphs.map((graph, at) => trainingSite(graph, { ...RUN, name: `${at}`, depth: DEPTHS[at], split: SPLIT, seed })),
  );
  const descriptions = sites.map(({ description }) => description);
  let shared = await startRounds(descriptions, { ...NETWORK, ...options, seed });
  while (shared.round < ROUNDS)
    shared = await mergeRound(shared, await Promise.all(sites.map((site) => site.train(shared))), RUN);
  return Promise.all(sites.map((site) => site.fitOptions(shared)));
}

/** Means over the test nodes of all the sites, and the accuracy at the last site. */
async function tested(
  graphs: AbstractGraph[],
  optionsAt: (site: number) => FitOptions,
): Promise<Figures & { lastSite: number }> {
  const sites: (Figures & { count: number })[] = [];
  for (const [at, graph] of graphs.entries()) {
    const { test, counts } = (await fit(graph, { ...quiet, ...optionsAt(at), score: "lac" })).report;
    const { accuracy, coverage, meanSize: size } = test as Required<typeof test>;
    sites.push({ accuracy, coverage, size, count: counts.test });
  }
  const pooled = (name: keyof Figures): number =>
    mean(sites.map((site) => site.count * site[name])) / mean(sites.map(({ count }) => count));
  const lastSite = sites[sites.length - 1].accuracy;
  return { accuracy: pooled("accuracy"), coverage: pooled("coverage"), size: pooled("size"), lastSite };
}

async function trial(method: RoundsOptions | undefined, seed: number): Promise<Measurement> {
  cora ??= toGraphology(await readGraph("cora_ml", { onWarning: quiet.onWarning }));
  const graphs = cutIntoSites(cora, DEPTHS.length, seed);
  if (!method) {
    const alone = { model: "sas", inputDropout: NETWORK.inputDropout, method: "split", split: SPLIT, seed } as const;
    return tested(graphs, (at) => ({ ...alone, depth: DEPTHS[at], epochs: NETWORK.epochs * ROUNDS }));
  }
  const options = await trainedTogether(graphs, seed, method);
  const deepest = await tested(graphs, (at) => ({ ...options[at], depth: DEPTHS.at(-1) }));
  const personal = await tested(graphs, (at) => ({ ...options[at], epochs: PERSONAL_EPOCHS }));
  return {
    ...(await tested(graphs, (at) => options[at])),
    deepest: deepest.accuracy,
    personalAccuracy: personal.accuracy,
    personalCoverage: personal.coverage,
    personalSize: personal.size,
  };
}

export const suite: Suite = {
  cases: Object.fromEntries(
    range(RUNS).flatMap((seed) =>
      Object.entries(METHODS).map(([name, [, method]]) => [`${name} ${seed}`, () => trial(method, seed)]),
    ),
  ),
  tables(results) {
    const percent = (name: string, field: string): string => spread(fieldOf(results, name, field), 1, 100);
    const size = (name: string, field: string): string => spread(fieldOf(results, name, field), 2);
    const averaged = fieldOf(results, "average", "deepest");
    const deepestRow = (name: string): string[] => {
      const gains = name === "average" ? [] : fieldOf(results, name, "deepest").map((own, at) => own - averaged[at]);
      const won = gains.length > 0 ? `${gains.filter((gain) => gain > 0).length} of ${gains.length}` : "";
      return [percent(name, "deepest"), spread(gains, 1, 100), won, percent(name, "lastSite")];
    };
    const ownRow = (name: string): string[] => [
      ...[percent(name, "accuracy"), percent(name, "coverage"), size(name, "size")],
      ...[percent(name, "personalAccuracy"), percent(name, "personalCoverage"), size(name, "personalSize")],
    ];
    const rows = (cells: (name: string) => string[]): string[][] =>
      Object.entries(METHODS).map(([name, [label]]) => [label, ...cells(name)]);
    return {
      "distill-deepest": [
        ["Method", "Accuracy at all sites, %", "Gain over averaging", "Seeds won", "At the deepest site, %"],
        ...rows(deepestRow),
      ],
      "distill-own": [
        ["Method", "Accuracy, %", "Coverage, %", "Set size", "Personalised: accuracy, %", "Coverage, %", "Set size"],
        ...rows(ownRow),
      ],
    };
  },
};
