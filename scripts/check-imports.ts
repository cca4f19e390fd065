import { readFile } from "node:fs/promises";
import { importFaults } from "./import-rules.ts";
import { filesUnder, fromRoot, sourceFolders } from "./paths.ts";

const files = (await Promise.all((await sourceFolders()).map(filesUnder))).flat();
const faults = (
  await Promise.all(files.map(async (file) => importFaults(file, await readFile(fromRoot(file), "utf8"))))
).flat();
console.log(faults.join("\n") || `Imports point the right way in ${files.length} files.`);
process.exitCode = faults.length > 0 ? 1 : 0;
