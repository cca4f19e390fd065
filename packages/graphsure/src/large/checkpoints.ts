// Keeps a run's checkpoint: resumes from it, renews it every so often, and removes it when the model is complete.
import { type GraphInputs, InputError, once, optionName, refuseOption, type Warn } from "@graphsure/core";
import type { Checkpoints, TrainerState } from "@graphsure/gnn";
import type { Design } from "../design.ts";
import type { CheckpointFile, Platform } from "../platform.ts";
import { decodeCheckpoint, encodeCheckpoint } from "../store/checkpoint-file.ts";
import type { LargeOptions } from "./options.ts";
import { differenceOf, identityOf, type RunIdentity } from "./run-identity.ts";

const DEFAULT_SECONDS = 30;

async function savedStages(
  file: CheckpointFile,
  identity: () => RunIdentity,
  warn: Warn,
): Promise<Map<string, TrainerState>> {
  const bytes = await file.read();
  if (!bytes) return new Map();
  const saved = await decodeCheckpoint(bytes);
  if (!saved)
    throw new InputError(
      `The checkpoint ${file.name} is damaged, or of another release. Remove it to train from the start.`,
    );
  const difference = differenceOf(saved.identity, identity());
  if (difference)
    throw new InputError(
      `The checkpoint ${file.name} is of a run with ${difference}. Repeat that run to resume it, or remove the file to train from the start.`,
    );
  const epochs = [...saved.stages.values()].reduce((sum, { tally }) => sum + tally.times.length, 0);
  warn(`Resuming from ${file.name}, after ${epochs} epoch${epochs === 1 ? "" : "s"}.`);
  return new Map(saved.stages);
}

export async function withCheckpoints(
  design: Design,
  inputs: GraphInputs,
  { checkpoint: folder, checkpointEvery: seconds }: LargeOptions,
  platform: Platform | undefined,
  warn: Warn,
): Promise<Design> {
  if (folder === undefined) {
    if (seconds !== undefined)
      refuseOption("checkpointEvery", `needs ${optionName("checkpoint")}. Set that, or leave it out`);
    return design;
  }
  const file = await platform?.checkpointFile?.(folder);
  if (!file) refuseOption("checkpoint", "needs a file system, and there is none here. Leave it out");
  const identity = once(() => identityOf(inputs, design));
  const stages = await savedStages(file, identity, warn);
  const begun = new Map<number, number>();
  let [lastWrite, isLong] = [performance.now(), stages.size > 0];

  const checkpoints: Checkpoints = {
    nextStage(seed) {
      begun.set(seed, (begun.get(seed) ?? 0) + 1);
      const name = `${seed}.${begun.get(seed)}`;
      return {
        saved: stages.get(name),
        async offer(state, isLast) {
          const isDue = performance.now() - lastWrite >= 1000 * (seconds ?? DEFAULT_SECONDS);
          if (isDue || isLast) stages.set(name, state());
          // A short run writes nothing. A long one also keeps the end of each stage, since calibration takes time too.
          if (!isDue && !(isLast && isLong)) return;
          await file.write(await encodeCheckpoint({ identity: identity(), stages }));
          [lastWrite, isLong] = [performance.now(), true];
        },
      };
    },
  };
  return { ...design, hooks: { ...design.hooks, checkpoints }, finish: () => file.remove() };
}
