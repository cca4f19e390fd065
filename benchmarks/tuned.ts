// Runs the settings of a named suite, and puts their results beside the published figures.
import type { ArrayGraph } from "@graphsure/core";
import { fit, readGraph } from "../packages/graphsure/src/index.ts";
import type { Setting } from "../packages/graphsure/src/node/suites/setting.ts";
import { fieldOf, type Measurement, mean, quiet, range, type Suite, spread } from "./suite.ts";

export interface Benchmark {
  readonly metric: keyof typeof METRICS;
  /** How many public splits it has. Without any, each seed draws its own. */
  readonly splits?: number;
  /** In percent, by the setting's name. */
  readonly published?: Readonly<Record<string, number>>;
}

const METRICS = { accuracy: "accuracy", auc: "AUC", averagePrecision: "AP", r2: "R²" } as const;

let last: { readonly data: string; readonly graphs: ArrayGraph | ArrayGraph[] } | undefined;

async function run({ data, options }: Setting, seed: number, { splits }: Benchmark): Promise<Measurement> {
  if (last?.data !== data)
    last = { data, graphs: await readGraph(data, { form: "arrays", onWarning: quiet.onWarning }) };
  const start = process.cpuUsage();
  const split = splits ? (`public:${seed % splits}` as const) : undefined;
  const { report } = await fit(last.graphs, { ...quiet, ...options, seed, split });
  const { user, system } = process.cpuUsage(start);
  return { ...report.test, epochs: report.epochs, seconds: (user + system) / 1e6 };
}

export function tunedSuite(
  table: string,
  settings: readonly Setting[],
  benchmarks: Readonly<Record<string, Benchmark>>,
): Suite {
  const row = (results: Readonly<Record<string, Measurement>>, { data, name, options }: Setting): string[] => {
    const { metric, published } = benchmarks[data];
    const field = (key: string): number[] => fieldOf(results, `${data} ${name}`, key);
    const runs = field(metric).length;
    const cell = (values: number[], digits: number, scale = 1): string =>
      runs > 1 ? spread(values, digits, scale) : (scale * values[0]).toFixed(digits);
    return [
      `${data}, ${METRICS[metric]}`,
      name,
      cell(field(metric), 1, 100),
      published?.[name]?.toFixed(1) ?? "",
      cell(field("coverage"), 1, 100),
      cell([...field("meanSize"), ...field("meanWidth")], 2),
      options.exit ? `${mean(field("meanDepth")).toFixed(1)} of ${options.depth}` : String(options.depth),
      mean(field("seconds")).toFixed(1),
      String(runs),
    ];
  };
  return {
    cases: Object.fromEntries(
      settings.flatMap((setting) =>
        range(setting.seeds).map((seed) => [
          `${setting.data} ${setting.name} ${seed}`,
          () => run(setting, seed, benchmarks[setting.data]),
        ]),
      ),
    ),
    tables: (results) => ({
      [table]: [
        ["Data, metric", "Model", "Test, %", "Published", "Coverage, %", "Size or width", "Depth", "Seconds", "Runs"],
        ...settings.map((setting) => row(results, setting)),
      ],
    }),
  };
}
