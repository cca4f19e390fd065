// Compares the built package's public types with the reports in api/. With --write, renews the reports.
import { mkdirSync } from "node:fs";
import { Extractor, ExtractorConfig, ExtractorLogLevel } from "@microsoft/api-extractor";
import { PUBLIC_ENTRIES } from "./entries.ts";
import { fromRoot } from "./paths.ts";

const write = process.argv.includes("--write");
const silent = { default: { logLevel: ExtractorLogLevel.None, addToApiReportFile: false } };
mkdirSync(fromRoot("api"), { recursive: true });

for (const entry of Object.keys(PUBLIC_ENTRIES)) {
  const types = fromRoot(`dist/${entry}.d.ts`);
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: fromRoot("package.json"),
    configObject: {
      projectFolder: fromRoot(""),
      mainEntryPointFilePath: types,
      newlineKind: "lf",
      compiler: {
        overrideTsconfig: {
          files: [types],
          compilerOptions: { strict: true, skipLibCheck: true, target: "ES2023", module: "NodeNext" },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: entry,
        reportFolder: fromRoot("api"),
        reportTempFolder: fromRoot("build/api"),
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
  if (Extractor.invoke(config, { localBuild: write }).succeeded) continue;
  console.error(
    `The public API differs from api/${entry}.api.md. If the change is meant, and breaks no program, run: npm run api`,
  );
  process.exitCode = 1;
}
