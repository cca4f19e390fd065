import type { Epoch } from "@graphsure/gnn";
import type { ModelFiles } from "./store/model-files.ts";

export interface ProgressBar {
  update(epoch: Epoch): void;
  stop(): void;
}

export interface CheckpointFile {
  /** For messages. */
  readonly name: string;
  /** Undefined if there is none. */
  read(): Promise<Uint8Array | undefined>;
  /** Replaces it whole or not at all. */
  write(bytes: Uint8Array): Promise<void>;
  remove(): Promise<void>;
}

/** What needs an operating system. The entry file supplies it, so that the rest runs anywhere. */
export interface Platform {
  writeModel(folder: string, files: ModelFiles): Promise<void>;
  readModel(folder: string): Promise<ModelFiles>;
  /** Undefined where there is no terminal to draw on. */
  progressBar(epochs: number): Promise<ProgressBar | undefined>;
  checkpointFile?(folder: string): Promise<CheckpointFile>;
}
