import type { InlineConfig } from "tsdown";
import { fromRoot } from "./paths.ts";

/** How the workspace's sources become code that Node runs. `binaries` is the kernels' folder, seen from the output. */
export function bundling(binaries: string, reportPage: string = ""): InlineConfig {
  return {
    config: false,
    cwd: fromRoot(""),
    platform: "node",
    target: "node20",
    logLevel: "error",
    define: { BUNDLED_BINARIES: JSON.stringify(binaries), BUNDLED_REPORT_PAGE: JSON.stringify(reportPage) },
    // The stock gradients of tfjs-core load only through a bundler. NOTICE credits them.
    deps: { alwaysBundle: [/^@tensorflow\/tfjs-core\/dist\//], neverBundle: [/^graphsure(\/|$)/, "playwright-core"] },
  };
}
