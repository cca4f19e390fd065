// Trains each network of an ensemble on a worker, and joins them as one machine would have.
import { warnOnConsole } from "@graphsure/core";
import { type Epoch, joinTrainings, memberPrefixes, type Trained, withPrefix } from "@graphsure/gnn";
import { trainingWork } from "../../choose-model.ts";
import { insideOf } from "../../model.ts";
import { QueueError } from "../../queue-error.ts";
import { toModelFiles } from "../../store/model-files.ts";
import type { TrainedNetwork, Training } from "../../train-network.ts";
import { plainGraphs } from "./cargo.ts";
import { type Job, jobOptions } from "./job.ts";
import { withRunner } from "./open-runner.ts";
import { allResults } from "./runner.ts";

export async function trainOnQueue({ input, options, prepared, design }: Training): Promise<TrainedNetwork> {
  const [carried, prefixes] = [jobOptions(options), memberPrefixes(design.architecture.sampling)];
  const base = options.frozen && insideOf(options.frozen);
  const members = await withRunner({ ...options, onWarning: options.onWarning ?? warnOnConsole }, async (runner) => {
    const data = await runner.share(plainGraphs(input));
    const frozen = base && (await runner.share(await toModelFiles(base.state)));
    const jobs = prefixes.map(
      (_, member): Job<"member"> => ({ kind: "member", data, options: carried, frozen, member }),
    );
    return allResults(runner, jobs, "networks", options);
  });

  const own = JSON.stringify(design.settings);
  const other = members.find(({ settings }) => settings !== own);
  if (other)
    throw new QueueError(
      `A worker trained with the settings ${other.settings}, where this machine chose ${own}. Give those that differ as options.`,
    );
  // An ensemble's epochs are numbered as one run.
  let done = 0;
  const [trainings, history] = [[], []] as [Trained[], Epoch[]];
  for (const [at, { history: own, epochs, bestEpoch, msPerEpoch, weights }] of members.entries()) {
    for (const one of own) history.push({ ...one, epoch: done + one.epoch });
    const named = withPrefix(prefixes[at], weights);
    trainings.push({ weights: named, epochs: done + epochs, bestEpoch: done + bestEpoch, msPerEpoch });
    done += epochs;
  }
  for (const epoch of history) await options.onEpoch?.(epoch);
  return {
    ...joinTrainings(trainings),
    history,
    work: trainingWork(design.architecture.backbone, prepared.inputs, done),
  };
}
