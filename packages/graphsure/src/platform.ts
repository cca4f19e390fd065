import type { Epoch } from "@graphsure/gnn";
import type { ModelFiles } from "./store/model-files.ts";

export interface ProgressBar {
  update(epoch: Epoch): void;
  stop(): void;
}

/** What needs an operating system. The entry file supplies it, so that the rest runs anywhere. */
export interface Platform {
  writeModel(folder: string, files: ModelFiles): Promise<void>;
  readModel(folder: string): Promise<ModelFiles>;
  /** Undefined where there is no terminal to draw on. */
  progressBar(epochs: number): Promise<ProgressBar | undefined>;
}
