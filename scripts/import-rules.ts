import { posix } from "node:path";
import ts from "typescript";

/** A package may import only those before it. */
const ORDER = ["core", "kernels", "gnn", "conformal", "early-exit", "graphsure"];

/** Files that may reach the operating system. The rest must also run in a browser. */
const FOR_NODE = /^packages\/[^/]+\/src\/(node|cli)\/|^packages\/graphsure\/src\/index\.ts$/;

function brokenRule(file: string, specifier: string): string | undefined {
  const owner = file.split("/")[1];
  if (specifier.startsWith(".")) {
    const target = posix.join(posix.dirname(file), specifier);
    return target.startsWith(`packages/${owner}/src/`) || target === "package.json"
      ? undefined
      : "another package is imported by its name";
  }
  if ((specifier.startsWith("node:") || specifier.endsWith("/node")) && !FOR_NODE.test(file))
    return "only node/ and cli/ may use Node's modules";
  if (owner === "core" && specifier.startsWith("@tensorflow/")) return "core holds no tensors";
  if (!/^@?graphsure(\/|$)/.test(specifier)) return undefined;
  const allowed = ORDER.slice(0, Math.max(0, ORDER.indexOf(owner)));
  return specifier.startsWith("@") && allowed.includes(specifier.split("/")[1])
    ? undefined
    : `${owner} may import only: ${allowed.join(", ") || "no other package"}`;
}

/** One message for each import of this source file that points the wrong way. */
export function importFaults(file: string, source: string): string[] {
  return ts.preProcessFile(source).importedFiles.flatMap(({ fileName }) => {
    const rule = brokenRule(file, fileName);
    return rule ? [`${file} imports ${fileName}: ${rule}`] : [];
  });
}
