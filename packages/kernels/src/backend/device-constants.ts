import * as tf from "@tensorflow/tfjs-core";
import { detached } from "../stock/primitives.ts";

/** Enough for a full batch, whose training and validation steps take turns. */
const FIRST_PATIENCE = 4;

interface Entry {
  tensor?: tf.Tensor;
  lastStep: number;
  /** The steps without a use after which the tensor is freed. */
  patience: number;
}

/**
 * Keeps features, sparse matrices and labels on a device from step to step. Those of a batch that is used once go within
 * a few steps. One that is asked for again after it went, as a validation batch is, then stays for twice that gap.
 */
export class DeviceConstants {
  private entries = new WeakMap<object, Map<string, Entry>>();
  private readonly live = new Set<Entry>();
  private step = 0;

  /** The caller may dispose of the result. */
  get<T extends tf.Tensor>(owner: object, name: string, make: () => T): T {
    const owned = this.entries.get(owner) ?? new Map<string, Entry>();
    const entry = owned.get(name) ?? { lastStep: this.step, patience: FIRST_PATIENCE };
    this.entries.set(owner, owned.set(name, entry));
    entry.tensor ??= tf.keep(tf.tidy(make));
    entry.patience = Math.max(entry.patience, 2 * (this.step - entry.lastStep));
    entry.lastStep = this.step;
    this.live.add(entry);
    return detached(entry.tensor as T);
  }

  endStep(): void {
    this.step++;
    for (const entry of this.live) if (this.step - entry.lastStep > entry.patience) this.free(entry);
  }

  release(): void {
    for (const entry of this.live) this.free(entry);
    this.entries = new WeakMap();
  }

  private free(entry: Entry): void {
    entry.tensor?.dispose();
    entry.tensor = undefined;
    this.live.delete(entry);
  }
}
