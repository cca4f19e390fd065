// The whole `graphsure train` on Cora-ML, from the start of its process to the written sets, beside one import in Python.
import { execFileSync } from "node:child_process";
import { fromRoot } from "../../scripts/paths.ts";
import { timeInTurn } from "../in-turn.ts";
import { type Measurement, PYTHON, type Suite, THREADS } from "../suite.ts";

const ROUNDS = 7;
const TRAIN = [
  process.execPath,
  fromRoot("dist/cli.js"),
  "train",
  "cora-ml",
  "--out",
  fromRoot("build/benchmarks/run"),
];

const COMMANDS: Record<string, string[]> = {
  "graphsure train cora-ml": [...TRAIN, "--threads", String(THREADS)],
  "graphsure train cora-ml --no-report": [...TRAIN, "--threads", String(THREADS), "--no-report"],
  "python -c 'import torch_geometric'": [PYTHON, "-c", "import torch_geometric"],
};

async function measure(): Promise<Measurement> {
  const runs = Object.values(COMMANDS).map(
    ([program, ...args]) =>
      () =>
        execFileSync(program, args, { stdio: "ignore" }),
  );
  const times = timeInTurn(runs, ROUNDS);
  return Object.fromEntries(Object.keys(COMMANDS).map((command, at) => [command, times[at] / 1000]));
}

export const suite: Suite = {
  seeds: [0],
  cases: { seconds: measure },
  tables: ({ seconds }) => ({
    start: [
      ["Command", "Seconds"],
      ...Object.entries(seconds).map(([command, time]) => [`\`${command}\``, Number(time).toFixed(2)]),
    ],
  }),
};
