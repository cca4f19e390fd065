import { type ArrayGraph, type InspectOptions, inspectGraphs, ON_NOTE, type WithNotes } from "@graphsure/core";
import { type ReadOptions, readGraph } from "@graphsure/core/node";
import { toJson } from "../json.ts";
import { inspectionText, printable } from "./inspect-text.ts";
import { namingSource, type ReadFlags, warn } from "./io.ts";

type InspectFlags = ReadFlags & InspectOptions & { readonly json?: boolean };

export async function runInspect(data: string, { json, target, task, level, ...reading }: InspectFlags): Promise<void> {
  const [notes, warnings] = [new Set<string>(), new Set<string>()];
  const options = {
    ...reading,
    form: "arrays",
    onWarning: (message: string): void => {
      warnings.add(message);
      warn(message);
    },
    [ON_NOTE]: (message: string): void => void notes.add(message),
  } as const satisfies ReadOptions & WithNotes;
  const graphs: ArrayGraph | ArrayGraph[] = await readGraph(data, options);
  const inspection = await namingSource(data, () => inspectGraphs(graphs, { target, task, level }));
  const assumptions = [...notes, ...warnings];
  const text = json
    ? toJson({ ...inspection, assumptions, warnings: [...warnings] })
    : inspectionText(inspection, assumptions);
  console.log(json ? text.split("\n").map(printable).join("\n") : text);
}
