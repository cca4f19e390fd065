import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { writeAtomically } from "@graphsure/core/node";
import { fromRoot } from "../scripts/paths.ts";

/** What a training gave, made once for each data set and settings. Delete build/benchmarks to train anew. */
export async function kept<T>(data: string, settings: object, make: () => Promise<T>): Promise<T> {
  const folder = fromRoot("build/benchmarks/outputs");
  const path = `${folder}/${[data, ...Object.entries(settings).flat()].join("-").replace(/[^\w.-]/g, "_")}`;
  if (!existsSync(path)) {
    mkdirSync(folder, { recursive: true });
    await writeAtomically(path, serialize(await make()));
  }
  return deserialize(readFileSync(path));
}
