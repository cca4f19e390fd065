// Calibration across six sites of Cora-ML, beside central calibration on all their scores.
import {
  answersWithin,
  applyScore,
  conformalRank,
  kthSmallest,
  lac,
  planQuantiles,
  pooledThreshold,
  type QuantilePlan,
  scoreHistogram,
  scoresOfTruths,
  weightedMeanThreshold,
} from "@graphsure/conformal";
import { joinLabels, labelsAt, randomPlaces, type SomeLabels, selectRows } from "@graphsure/core";
import { measure } from "../../packages/graphsure/src/report.ts";
import { baseModel } from "../base-models.ts";
import { fieldOf, type Measurement, mean, range, type Suite, spread } from "../suite.ts";

const [RUNS, SITES, SPLITS] = [5, 6, 40];
const GRID = { range: [0, 1], bins: 4096 } as const;
const STRONG = { model: "gcn", inputDropout: 0.5, epochs: 100, patience: 30 } as const;
const WEAK = { model: "sgc", epochs: 10 } as const;

const SETTINGS: Record<string, readonly [weakSites: number, alpha: number]> = {
  "one model, alpha 0.1": [0, 0.1],
  "one model, alpha 0.05": [0, 0.05],
  "three weak, alpha 0.1": [3, 0.1],
  "three weak, alpha 0.05": [3, 0.05],
};
const MODES = ["central", "pooled", "pooled, tight", "per-site", "maximum", "quantiles", "weighted"] as const;

type Mode = (typeof MODES)[number];

/** Each community, the largest first, goes whole to the site that has the fewest rows. */
function sitesOf(pool: SomeLabels, communities: Int32Array): SomeLabels[] {
  const members = range(Math.max(...communities) + 1).map((): number[] => []);
  for (const [at, row] of pool.rows.entries()) members[communities[row]].push(at);
  const sites = range(SITES).map((): number[] => []);
  for (const own of members.sort((a, b) => b.length - a.length))
    sites.reduce((least, site) => (site.length < least.length ? site : least)).push(...own);
  return sites.map((places) => labelsAt(pool, places));
}

/** Per-site has none to share. */
function sharedThresholds(
  scores: Float64Array[],
  alpha: number,
  plan: QuantilePlan,
): (mode: Mode, site: number) => number {
  const at = (level: number, own: ArrayLike<number>): number => kthSmallest(own, conformalRank(own.length, level));
  const [own, histograms] = [scores.map((one) => at(alpha, one)), scores.map((one) => scoreHistogram(one, GRID))];
  const all = scores.flatMap((one) => [...one]);
  const shared: Partial<Record<Mode, number>> = {
    central: at(alpha, all),
    pooled: pooledThreshold(histograms, GRID, alpha),
    "pooled, tight": pooledThreshold(histograms, GRID, alpha, true),
    maximum: Math.max(...own),
    quantiles: kthSmallest(
      scores.map((one) => at(plan.siteAlpha, one)),
      plan.rank,
    ),
    weighted: weightedMeanThreshold(
      own,
      scores.map(({ length }) => length),
    ),
  };
  return (mode: Mode, site: number): number => shared[mode] ?? own[site];
}

async function measureSites(weakSites: number, alpha: number, seed: number): Promise<Measurement> {
  const common = { split: "20/10/35/35", method: "split", seed } as const;
  const [strong, weak] = [
    await baseModel("cora-ml", { ...STRONG, ...common }),
    await baseModel("cora-ml", { ...WEAK, ...common }),
  ];
  const [{ labels }, { scene }] = [strong.target, strong.reading];
  const sites = sitesOf(joinLabels(labels.calibration, labels.test), scene.communities()).map((pool, at) => {
    // Only the site's own rows are scored.
    const estimates = selectRows((at < weakSites ? weak : strong).reading.estimates, pool.rows);
    return { scored: applyScore(lac(), estimates, scene), pool: { ...pool, rows: pool.rows.map((_, row) => row) } };
  });
  const sizes = sites.map(({ pool }) => pool.rows.length >> 1);
  const plan = planQuantiles(sizes, alpha);
  const splits = range(SPLITS).map((split) => {
    const halves = sites.map(({ pool }, at) => {
      const order = randomPlaces(pool.rows.length, split, `site ${at}`);
      return [order.subarray(0, sizes[at]), order.subarray(sizes[at])].map((places) => labelsAt(pool, places));
    });
    const scores = halves.map(([{ rows, values }], at) => scoresOfTruths(sites[at].scored, rows, values));
    const thresholdOf = sharedThresholds(scores, alpha, plan);
    return MODES.map((mode) =>
      sites.map(({ scored }, at) => {
        const test = { ...halves[at][1], part: "test" } as const;
        return measure(
          "classification",
          scored.estimates,
          answersWithin(scored, thresholdOf(mode, at)),
          test,
          labelsAt(test, []),
        );
      }),
    );
  });
  const weights = sizes.map((size) => size / mean(sizes));
  return Object.fromEntries(
    MODES.flatMap((mode, place) => {
      const bySite = (field: "coverage" | "meanSize"): number[] =>
        range(SITES).map((at) => mean(splits.map((split) => split[place][at][field] as number)));
      const overall = (field: "coverage" | "meanSize"): number =>
        mean(bySite(field).map((one, at) => one * weights[at]));
      return [
        [`${mode} size`, overall("meanSize")],
        [`${mode} coverage`, overall("coverage")],
        [`${mode} worst`, Math.min(...bySite("coverage"))],
      ];
    }),
  );
}

export const suite: Suite = {
  cases: Object.fromEntries(
    Object.entries(SETTINGS).flatMap(([name, [weakSites, alpha]]) =>
      range(RUNS).map((seed) => [`${name} ${seed}`, () => measureSites(weakSites, alpha, seed)]),
    ),
  ),
  tables(results) {
    const rows = Object.keys(SETTINGS).flatMap((name) =>
      MODES.map((mode) => {
        const field = (what: string, of: Mode = mode): number[] => fieldOf(results, name, `${of} ${what}`);
        const excess = 100 * (mean(field("size")) / mean(field("size", "central")) - 1);
        const coverages = ["coverage", "worst"].map((what) => spread(field(what), 1, 100));
        return [name, mode, ...coverages, spread(field("size"), 2), `${excess < 0 ? "" : "+"}${excess.toFixed(1)}`];
      }),
    );
    return {
      federated: [["Sites", "Mode", "Coverage, %", "Worst site, %", "Mean set size", "Over central, %"], ...rows],
    };
  },
};
