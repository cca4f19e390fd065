// Makes the API reference from the built package's types, and compares it with docs/api. With --write, renews that.
import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { Application } from "typedoc";
import { PUBLIC_ENTRIES } from "./entries.ts";
import { filesUnder, fromRoot } from "./paths.ts";

const [FRESH, KEPT] = ["build/reference", "docs/api"];
const [fresh, kept] = [FRESH, KEPT].map(fromRoot);
const entryPoints = Object.keys(PUBLIC_ENTRIES).map((entry) => fromRoot(`dist/${entry}.d.ts`));
const TABLES = [
  "parameters",
  "interfaceProperties",
  "classProperties",
  "typeAliasProperties",
  "typeDeclaration",
  "propertyMembers",
];
const MARKDOWN = {
  outputFileStrategy: "modules",
  hidePageHeader: true,
  hideBreadcrumbs: true,
  useCodeBlocks: true,
  tableColumnSettings: { hideInherited: true, hideModifiers: true, hideOverrides: true, hideSources: true },
  ...Object.fromEntries(TABLES.map((what) => [`${what}Format`, "table"])),
};

const application = await Application.bootstrapWithPlugins({
  entryPoints,
  tsconfig: fromRoot("scripts/tsconfig.reference.json"),
  plugin: ["typedoc-plugin-markdown"],
  name: "API reference",
  readme: "none",
  disableSources: true,
  excludeExternals: true,
  skipErrorChecking: true,
  validation: false,
  groupOrder: ["Functions", "Classes", "*"],
  logLevel: "Error",
  out: fresh,
  ...MARKDOWN,
});
const project = await application.convert();
if (!project) throw new Error("TypeDoc cannot read the types. Run npm run build first.");
for (const module of project.children ?? [])
  module.name = module.name === "index" ? "graphsure" : `graphsure/${module.name}`;
await application.generateOutputs(project);

const contents = async (folder: string): Promise<string> =>
  (await filesUnder(folder)).map((file) => readFileSync(fromRoot(file), "utf8")).join();
if (process.argv.includes("--write")) {
  rmSync(kept, { recursive: true, force: true });
  cpSync(fresh, kept, { recursive: true });
} else if (!existsSync(kept) || (await contents(KEPT)) !== (await contents(FRESH))) {
  console.error("The reference in docs/api is not that of the present types. Run: npm run api");
  process.exitCode = 1;
}
