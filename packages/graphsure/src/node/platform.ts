import type { Platform, ProgressBar } from "../platform.ts";
import { checkpointFile } from "./checkpoint-folder.ts";
import { readModel, writeModel } from "./model-folder.ts";

async function progressBar(epochs: number): Promise<ProgressBar | undefined> {
  if (!process.stderr.isTTY) return undefined;
  const { SingleBar, Presets } = (await import("cli-progress")).default;
  // It sets no terminal mode, so a program that is killed leaves the terminal as it was.
  const style = { format: "{bar} epoch {value}/{total}  {losses}", barsize: 24, clearOnComplete: true, linewrap: true };
  const bar = new SingleBar(style, Presets.shades_classic);
  bar.start(epochs, 0, { losses: "" });
  return {
    update({ epoch, trainLoss, validationLoss }) {
      const validation = validationLoss === undefined ? "" : `  validation ${validationLoss.toFixed(3)}`;
      bar.update(epoch, { losses: `loss ${trainLoss.toFixed(3)}${validation}` });
    },
    stop: () => bar.stop(),
  };
}

export const nodePlatform: Platform = { readModel, writeModel, progressBar, checkpointFile };
