// The protocols that are one fit, on the seed's public split unless the options give another.
import type { Graphs } from "@graphsure/core";
import { fitOn } from "../../../fit.ts";
import type { Model } from "../../../model.ts";
import type { FitOptions } from "../../../options.ts";
import type { Report } from "../../../report.ts";
import type { Measurement } from "../../jobs/results.ts";
import { nodePlatform } from "../../platform.ts";
import { splitFor } from "../../studies/public-split.ts";

export function fit(graphs: Graphs, options: FitOptions): Promise<Model> {
  return fitOn(nodePlatform, graphs, options);
}

async function reportOf(graphs: Graphs, options: FitOptions): Promise<Report> {
  return (await fit(graphs, { ...options, split: splitFor(graphs, options)(options.seed ?? 0) })).report;
}

export async function fitted(graphs: Graphs, options: FitOptions): Promise<Measurement> {
  const { model, alpha, epochs, test } = await reportOf(graphs, options);
  return { model, alpha, epochs, ...test };
}

/** `seconds` is the processor's time, summed over the threads, which other programs disturb less than the clock's. */
export async function timedFit(graphs: Graphs, options: FitOptions): Promise<Measurement> {
  const start = process.cpuUsage();
  const { test, epochs } = await reportOf(graphs, options);
  const { user, system } = process.cpuUsage(start);
  return { ...test, epochs, seconds: (user + system) / 1e6 };
}
