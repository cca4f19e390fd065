import { InputError } from "../../errors.ts";
import type { ArrayGraph } from "../../graph/types.ts";
import { type Fold, withFolds } from "../collection.ts";
import type { NamedBytes, ReadSettings } from "../options.ts";
import { TU_PARTS, type TuFiles, tuGraphs } from "./graphs.ts";
import { type NumberRows, readNumberRows } from "./numbers.ts";

const MOST_FOLDS = 1000;

/** Folds in the layout of Errica et al. (2020). */
function readFolds({ name, bytes }: NamedBytes): Fold[] {
  try {
    const stored: { test: number[]; model_selection: Omit<Fold, "test">[] }[] = JSON.parse(
      new TextDecoder().decode(bytes),
    );
    const folds = stored.map(({ test, model_selection: [{ train, validation }] }) => ({ train, validation, test }));
    if (folds.length <= MOST_FOLDS && folds.every((fold) => Object.values(fold).every(Array.isArray))) return folds;
  } catch {
    // Every fault of layout has the same remedy.
  }
  throw new InputError(
    `${name} is not a list of up to ${MOST_FOLDS} folds like {"test": [0], "model_selection": [{"train": [1], "validation": [2]}]}. Correct or remove it.`,
  );
}

/** `open` gives the unpacked file whose name has that ending, if there is one. */
export async function readTuCollection(
  folder: string,
  open: (ending: string) => Promise<NamedBytes | undefined>,
  settings: ReadSettings,
): Promise<ArrayGraph[]> {
  const files: Partial<Record<keyof TuFiles, NumberRows>> = {};
  for (const part of TU_PARTS) {
    const file = await open(`_${part}.txt`);
    if (file) files[part] = await readNumberRows(file, settings);
    else if (part === "A" || part === "graph_indicator") {
      throw new InputError(`${folder} has no file NAME_${part}.txt, which a TU folder needs. Copy the folder again.`);
    }
  }
  const graphs = tuGraphs(files as TuFiles, settings);
  const splits = await open("_splits.json");
  return splits ? withFolds(graphs, readFolds(splits), splits.name) : graphs;
}
