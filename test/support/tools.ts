import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import Module from "node:module";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const python = process.env.PYTHON ?? "python3";

/** Whether a command is there. Where GRAPHSURE_REQUIRE_TOOLS is set, as in CI, tests run regardless and so fail. */
export function hasTool(command, probe = ["--version"]) {
  return Boolean(process.env.GRAPHSURE_REQUIRE_TOOLS) || spawnSync(command, probe).status === 0;
}

/** CI installs the modules that test/requirements.txt lists. */
export const hasPythonModule = (name) => hasTool(python, ["-c", `import ${name}`]);

/** Where scripts/build-tensorflow.ts installs the peer. */
export const tensorflowModules = fileURLToPath(new URL("../../build/tensorflow/node_modules", import.meta.url));

export const hasTensorflow =
  Boolean(process.env.GRAPHSURE_REQUIRE_TOOLS) || existsSync(join(tensorflowModules, "../stamp"));

/** Lets this process, and those that it starts, find the peer. */
export function findTensorflow() {
  process.env.NODE_PATH = [tensorflowModules, process.env.NODE_PATH].filter(Boolean).join(delimiter);
  Module._initPaths();
}
