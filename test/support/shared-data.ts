import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const repositoryRoot = fileURLToPath(new URL("../..", import.meta.url));

/** The folder of real data sets. Tests that read it skip by name where it is absent. */
export const dataRoot = resolve(repositoryRoot, process.env.GRAPHSURE_DATA ?? "../shared/data");
export const hasData = existsSync(resolve(dataRoot, "heterophilic"));
