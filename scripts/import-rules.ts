import { isBuiltin } from "node:module";
import { posix } from "node:path";
import ts from "typescript";

/** A package may import only those before it. */
const ORDER = ["core", "kernels", "gnn", "conformal", "early-exit", "graphsure"];

/** Files that may reach the operating system. The rest must also run in a browser. */
const FOR_NODE = /^packages\/[^/]+\/src\/(node|cli)\/|^packages\/graphsure\/src\/index\.ts$/;

/** Loaded on first use, so that the build for browsers can put other files in their place. */
const REPLACEABLE = ["packages/kernels/src/node/binaries.ts", "packages/kernels/src/node/tensorflow.ts"];

const FOR_BROWSERS = /^packages\/[^/]+\/src\/browser\//;

const NODE_ONLY = "only node/ and cli/ may use Node's modules";

function brokenRule(file: string, specifier: string): string | undefined {
  const owner = file.split("/")[1];
  if (/\/browser(\/|$)/.test(specifier) && !FOR_BROWSERS.test(file)) return "only browser/ may use a browser's modules";
  if (specifier.startsWith(".")) {
    const target = posix.join(posix.dirname(file), specifier);
    if (FOR_NODE.test(target) && !FOR_NODE.test(file) && !REPLACEABLE.includes(target)) return NODE_ONLY;
    return target.startsWith(`packages/${owner}/src/`) || target === "package.json"
      ? undefined
      : "another package is imported by its name";
  }
  if ((specifier.startsWith("node:") || isBuiltin(specifier) || specifier.endsWith("/node")) && !FOR_NODE.test(file))
    return NODE_ONLY;
  if (owner === "core" && specifier.startsWith("@tensorflow/")) return "core holds no tensors";
  if (!/^@?graphsure(\/|$)/.test(specifier)) return undefined;
  const allowed = ORDER.slice(0, Math.max(0, ORDER.indexOf(owner)));
  return specifier.startsWith("@") && allowed.includes(specifier.split("/")[1])
    ? undefined
    : `${owner} may import only: ${allowed.join(", ") || "no other package"}`;
}

/** One message for each import of this source file that points the wrong way. */
export function importFaults(file: string, source: string): string[] {
  return ts.preProcessFile(source, true, true).importedFiles.flatMap(({ fileName }) => {
    const rule = brokenRule(file, fileName);
    return rule ? [`${file} imports ${fileName}: ${rule}`] : [];
  });
}
