// Each kernel's share of this machine's measured limits, over the training of every case of the suite `speed`.
import { execFileSync } from "node:child_process";
import { fromRoot } from "../../scripts/paths.ts";
import { CASES } from "../speed/cases.ts";
import { kernelUses } from "../speed/kernel-times.ts";
import { openSession } from "../speed/session.ts";
import { fieldOf, type Measurement, mean, type Suite, THREADS } from "../suite.ts";

/** Kernels that take less of the time are left out of the table. */
const LEAST_SHARE = 0.003;

function machineLimits(): Measurement {
  const [source, program] = ["benchmarks/speed/limits.c", "build/benchmarks/limits"].map(fromRoot);
  execFileSync("cc", ["-O2", "-march=native", "-ffp-contract=fast", source, "-lpthread", "-o", program]);
  return JSON.parse(execFileSync(program, [String(THREADS)], { encoding: "utf8" }));
}

/** All counts are for each millisecond of the training, so that every case weighs the same. */
async function measure(name: string): Promise<Measurement> {
  const { uses, milliseconds } = await kernelUses(await openSession(name, { backend: "native", threads: THREADS }));
  return Object.fromEntries(
    [...uses].flatMap(([kernel, use]) =>
      Object.entries(use).map(([field, sum]) => [`${kernel} ${field}`, sum / milliseconds]),
    ),
  );
}

export const suite: Suite = {
  seeds: [0],
  cases: {
    limits: async () => machineLimits(),
    ...Object.fromEntries(Object.keys(CASES).map((name) => [`case ${name}`, () => measure(name)])),
  },
  tables(results) {
    const { limits, ...cases } = results;
    const kernels = new Set(Object.values(cases).flatMap((one) => Object.keys(one).map((key) => key.split(" ")[0])));
    const perCase = (key: string): number => {
      const values = fieldOf(results, "case", key);
      return (mean(values) * values.length) / Object.keys(cases).length;
    };
    const rows = [...kernels]
      .map((kernel) => {
        const [share, flops, bytes] = ["milliseconds", "flops", "bytes"].map((field) => perCase(`${kernel} ${field}`));
        return { kernel, share, gflops: flops / share / 1e6, gigabytes: bytes / share / 1e6 };
      })
      .sort((a, b) => b.share - a.share);
    const percent = (share: number): string => (share > 0 ? (100 * share).toFixed(share < 0.1 ? 1 : 0) : "");
    return {
      limits: [
        ["Arithmetic, GFLOP/s", "Last cache, GB/s", "Memory, GB/s"],
        [limits.gflops, limits.cache, limits.memory].map((value) => Number(value).toFixed(0)),
      ],
      kernels: [
        ["Kernel", "Time, %", "GFLOP/s", "Of arithmetic, %", "GB/s", "Of cache, %", "Of memory, %"],
        ...rows
          .filter(({ share }) => share >= LEAST_SHARE)
          .map(({ kernel, share, gflops, gigabytes }) => [
            kernel,
            percent(share),
            gflops > 0 ? gflops.toFixed(0) : "",
            percent(gflops / Number(limits.gflops)),
            gigabytes.toFixed(0),
            ...[limits.cache, limits.memory].map((limit) => percent(gigabytes / Number(limit))),
          ]),
        ["Outside kernels", percent(1 - rows.reduce((sum, { share }) => sum + share, 0)), "", "", "", "", ""],
      ],
    };
  },
};
