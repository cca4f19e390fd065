import { spawnSync } from "node:child_process";

/** Whether a command is there. Where GRAPHSURE_REQUIRE_TOOLS is set, as in CI, tests run regardless and so fail. */
export function hasTool(command) {
  return Boolean(process.env.GRAPHSURE_REQUIRE_TOOLS) || spawnSync(command, ["--version"]).status === 0;
}
