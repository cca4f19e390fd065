/** The source of each entry in package.json's `exports`, by its name in dist/. */
export const PUBLIC_ENTRIES: Readonly<Record<string, string>> = {
  index: "packages/graphsure/src/index.ts",
  core: "packages/core/src/index.ts",
  gnn: "packages/gnn/src/index.ts",
  conformal: "packages/conformal/src/index.ts",
  "early-exit": "packages/early-exit/src/index.ts",
};

/** The same for the `browser` condition, by name in dist/browser/. */
export const BROWSER_ENTRIES: Readonly<Record<string, string>> = {
  ...PUBLIC_ENTRIES,
  index: "packages/graphsure/src/browser/index.ts",
};
