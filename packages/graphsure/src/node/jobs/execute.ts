// Does one job. A worker and the local runner both come here.
import type { Graphs } from "@graphsure/core";
import { fitOn } from "../../fit.ts";
import { loadOn } from "../../load.ts";
import type { Model } from "../../model.ts";
import type { FitOptions } from "../../options.ts";
import { nodePlatform } from "../platform.ts";
import { checkedGraphs, checkedModel } from "./cargo.ts";
import type { Job, Kind } from "./job.ts";
import { checkedResult, failureOf, type Outcome, type Results } from "./results.ts";
import { inferShard } from "./shard.ts";
import { runTrial, trainMember } from "./trainings.ts";

/** `backend` serves the jobs that name none. */
export type Machine = Pick<FitOptions, "backend" | "threads" | "signal">;

/** The unchecked value that a hash names. */
export type Fetch = (hash: string) => Promise<unknown>;

async function runFit(graphs: Graphs, options: FitOptions): Promise<Results["run"]> {
  const start = performance.now();
  const { task, model, method, split, epochs, msPerEpoch, test } = (await fitOn(nodePlatform, graphs, options)).report;
  return { task, model, method, split, epochs, msPerEpoch, test, seconds: (performance.now() - start) / 1000 };
}

export function createExecutor({ backend, threads, signal }: Machine): (job: Job, fetch: Fetch) => Promise<Outcome> {
  // Jobs on one graph come in a row, so the last graph is kept.
  let last: { readonly hash: string; readonly graphs: Graphs } | undefined;

  async function resultOf(job: Job, fetch: Fetch, onWarning: (message: string) => void): Promise<Results[Kind]> {
    if (last?.hash !== job.data) last = undefined;
    last ??= { hash: job.data, graphs: checkedGraphs(await fetch(job.data)) };
    const { graphs } = last;
    const asked = (job.kind === "shard" ? job : job.options).backend ?? "auto";
    const running = { backend: asked === "auto" ? backend : asked, threads, onWarning };
    const open = (hash: string): Promise<Model> =>
      loadOn({ ...nodePlatform, readModel: async () => checkedModel(await fetch(hash)) }, "the job", running);
    if (job.kind === "shard") return inferShard(await open(job.model), graphs, job, onWarning);

    const options = { ...job.options, ...running, signal, progress: false };
    if (job.kind === "run") return runFit(graphs, options);
    if (job.kind === "case") {
      const { measureCase } = await import("../suites/protocols/measure.ts");
      return checkedResult("case", await measureCase(job.protocol, graphs, options));
    }
    if (job.kind === "trial") return runTrial(graphs, options);
    const frozen = job.frozen === undefined ? undefined : await open(job.frozen);
    return trainMember(graphs, { ...options, frozen }, job.member);
  }

  return async (job, fetch) => {
    const warnings = new Set<string>();
    try {
      return { result: await resultOf(job, fetch, (message) => warnings.add(message)), warnings: [...warnings] };
    } catch (error) {
      return { failure: failureOf(error) };
    }
  };
}
