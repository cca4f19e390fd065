import { spawnSync } from "node:child_process";

export const python = process.env.PYTHON ?? "python3";

/** Whether a command is there. Where GRAPHSURE_REQUIRE_TOOLS is set, as in CI, tests run regardless and so fail. */
export function hasTool(command, probe = ["--version"]) {
  return Boolean(process.env.GRAPHSURE_REQUIRE_TOOLS) || spawnSync(command, probe).status === 0;
}

/** CI installs the modules that test/requirements.txt lists. */
export const hasPythonModule = (name) => hasTool(python, ["-c", `import ${name}`]);
