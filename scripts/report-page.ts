// Bundles the script that every HTML report carries, with the licences of what is in it.
import { readFileSync } from "node:fs";
import { build } from "tsdown";
import { fromRoot } from "./paths.ts";

export async function reportPageScript(): Promise<string> {
  await build({
    config: false,
    cwd: fromRoot(""),
    entry: { page: "packages/graphsure/src/browser/report-page/main.ts" },
    outDir: "build/report-page",
    format: "iife",
    platform: "browser",
    target: "es2022",
    minify: true,
    dts: false,
    logLevel: "error",
    deps: { alwaysBundle: [/./] },
    outputOptions: { entryFileNames: "page.js", comments: false },
  });
  const licences = readFileSync(fromRoot("NOTICE"), "utf8").split(/^(?=Every HTML report)/m)[1];
  const script = `/*\n${licences}*/\n${readFileSync(fromRoot("build/report-page/page.js"), "utf8")}`;
  if (/<\/script|<!--/i.test(script)) throw new Error("The report's script holds text that would end its element.");
  // A browser hashes the script with its line ends made alike.
  return script.replace(/\r\n?/g, "\n");
}
