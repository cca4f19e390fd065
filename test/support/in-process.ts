import { vi } from "vitest";
import { createProgram } from "../../packages/graphsure/src/cli/program.ts";

// The bundler supplies the HTML report's script.
vi.stubGlobal("BUNDLED_REPORT_PAGE", "");

/** Runs a command in this process, which is much quicker. `@` stands for the folder. */
export async function runHere(folder, line) {
  const [log, error] = ["log", "error"].map((name) => vi.spyOn(console, name).mockImplementation(() => {}));
  const args = line.split(" ").map((arg) => arg.replace("@", `${folder}/`));
  const failure = await createProgram()
    .parseAsync(args, { from: "user" })
    .then(
      () => undefined,
      (thrown) => thrown,
    );
  const [stdout, stderr] = [log, error].map(({ mock }) => mock.calls.map(([text]) => `${text}\n`).join(""));
  for (const spy of [log, error]) spy.mockRestore();
  return { stdout, stderr, failure };
}
