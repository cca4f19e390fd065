// What the named suites hold, in each format.
import { toJson } from "../json.ts";
import type { Protocol } from "../node/jobs/protocol.ts";
import { casesOf, type Experiment } from "../node/suites/experiment.ts";
import type { Format } from "./benchmark-output.ts";
import { flagsText } from "./studies.ts";
import { csvTable, markdownTable, textTable } from "./tables.ts";

const WRITERS = { text: textTable, markdown: markdownTable, csv: csvTable };

export function suitesText(format: Format, suites: Readonly<Record<string, readonly Experiment[]>>): string {
  const experiments = Object.entries(suites).flatMap(([suite, own]) =>
    own.map((one) => ({ suite, experiment: one.name, runs: casesOf([one]).length, about: one.about })),
  );
  if (format === "json") return toJson({ experiments });
  return WRITERS[format]([Object.keys(experiments[0]), ...experiments.map((one) => Object.values(one))]);
}

function protocolText({ name, ...settings }: Protocol): string {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  return [name, ...given.map(([key, value]) => `${key}=${toJson(value, 0).replaceAll('"', "")}`)].join(" ");
}

export function listText(format: Format, experiments: readonly Experiment[]): string {
  const series = experiments.flatMap(({ name, series: own }) => own.map((one) => ({ experiment: name, ...one })));
  if (format === "json") return toJson({ series });
  return WRITERS[format]([
    ["experiment", "data", "model", "seeds", "protocol", "options"],
    ...series.map(({ experiment, data, model = "", seeds, protocol, options }) => [
      ...[experiment, data, model],
      ...[seeds.join(","), protocolText(protocol), flagsText(options)],
    ]),
  ]);
}
