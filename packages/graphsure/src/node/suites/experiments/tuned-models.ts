// Models whose settings were chosen on validation, beside the published figures.
import { METRIC_NAMES, type Metric } from "../../studies/metrics.ts";
import type { Cells, Experiment, Measurements } from "../experiment.ts";
import { fieldOf, fixed, mean, measured, measurementsOf, range, spread } from "../figures.ts";
import { plainName } from "../select.ts";
import type { Setting } from "../setting.ts";

interface Published {
  readonly metric: Metric;
  /** In percent, as the figures below. Of any graph neural network that we found. */
  readonly best: readonly [figure: number, model: string];
  /** By the setting's name. */
  readonly settings: Readonly<Record<string, number>>;
}

/**
 * GCN and SAGE are tuned by Luo et al. (arXiv 2406.08993). On tolokers they are from Platonov et al. (2302.11640), as is
 * every GAT (their GAT-sep). Peptides-func's GCN is that of Tönshoff et al.
 */
const PUBLISHED: Record<string, Published | undefined> = {
  minesweeper: { metric: "auc", best: [99.07, "CSNN"], settings: { gcn: 97.86, sage: 97.77, gat: 93.91 } },
  tolokers: { metric: "auc", best: [85.91, "Polynormer-r"], settings: { gcn: 83.64, sage: 82.43, gat: 83.78 } },
  "chameleon-filtered": {
    metric: "accuracy",
    best: [46.29, "GCN"],
    settings: { gcn: 46.29, sage: 44.81, gat: 39.26 },
  },
  "squirrel-filtered": { metric: "accuracy", best: [45.01, "GCN"], settings: { gcn: 45.01, sage: 40.78, gat: 35.46 } },
  "peptides-func": { metric: "averagePrecision", best: [73.1, "S²GCN"], settings: { gcn: 68.6 } },
};

/** For data with no published figure, the first that was measured. All are shares. */
const USUAL_METRICS = ["accuracy", "averagePrecision", "r2"] as const;

function nameOf({ data, name }: Setting): string {
  return `${data} ${name}`;
}

function rowOf(results: Measurements, setting: Setting): Record<string, string> {
  const [runs, published] = [measurementsOf(results, nameOf(setting)), PUBLISHED[plainName(setting.data)]];
  const field = (name: string): number[] => fieldOf(results, nameOf(setting), name);
  const metric = published?.metric ?? USUAL_METRICS.find((name) => name in runs[0]);
  return {
    Data: setting.data,
    Model: setting.name,
    Metric: metric ? METRIC_NAMES[metric] : "",
    "Test, %": metric ? spread(field(metric), 1, 100) : "",
    "Published, %": fixed(published?.settings[setting.name], 1),
    "Best published, %": published ? `${fixed(published.best[0], 1)} (${published.best[1]})` : "",
    "Coverage, %": spread(field("coverage"), 1, 100),
    "Set size": spread(field("meanSize"), 2),
    Width: spread(field("meanWidth"), 2),
    "Mean depth": [fixed(mean(field("meanDepth")), 1), setting.options.depth].filter(Boolean).join(" of "),
    "CPU, s": fixed(mean(field("seconds")), 1),
    Runs: String(runs.length),
  };
}

function tableOf(results: Measurements, settings: readonly Setting[]): Cells {
  const rows = measured(results, settings, nameOf).map((setting) => rowOf(results, setting));
  const columns = Object.keys(rows[0] ?? {}).filter((column) => rows.some((row) => row[column]));
  return [columns, ...rows.map((row) => columns.map((column) => row[column]))];
}

export function tunedModels(name: string, settings: readonly Setting[]): Experiment {
  return {
    name,
    about:
      'Seed s takes public split s, where there are any. "Published" is for the same backbone, and the time is that of one fit.',
    series: settings.map((setting) => ({
      name: nameOf(setting),
      data: plainName(setting.data),
      model: plainName(setting.name),
      protocol: { name: "timed-fit" },
      options: setting.options,
      seeds: range(setting.seeds),
    })),
    tables: (results) => ({ [name]: tableOf(results, settings) }),
  };
}
