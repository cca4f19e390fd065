// The tarball's manifest and types, as other tools resolve them.
import { readFileSync } from "node:fs";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { publint } from "publint";
import { expect, test } from "vitest";
import { packBuild } from "./support/packing.ts";
import { scratchFolder } from "./support/scratch.ts";

test("publint has no remark, and every entry's types resolve for Node's modules and for bundlers", async () => {
  const bytes = new Uint8Array(readFileSync(await packBuild(scratchFolder())));
  expect((await publint({ pack: { tarball: bytes.buffer }, strict: true, level: "warning" })).messages).toEqual([]);

  const { problems, entrypoints } = await checkPackage(createPackageFromTarballData(bytes));
  // The package is made of ES modules, so TypeScript's two modes for CommonJS do not apply.
  expect(problems.filter(({ resolutionKind }) => !["node10", "node16-cjs"].includes(resolutionKind))).toEqual([]);
  for (const entry of [".", "./core", "./gnn", "./conformal", "./early-exit"])
    for (const kind of ["node16-esm", "bundler"])
      expect(entrypoints[entry].resolutions[kind].resolution.fileName).toMatch(/dist\/[\w-]+\.d\.ts$/);
});
