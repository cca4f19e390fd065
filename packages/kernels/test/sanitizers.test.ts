import { execFile } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { scratchFolder } from "../../../test/support/scratch.ts";
import { hasTool } from "../../../test/support/tools.ts";

const run = promisify(execFile);
const cwd = fileURLToPath(new URL("../c", import.meta.url));
const SETS = {
  baseline: [],
  ...(process.arch === "x64" && { avx2: ["-march=x86-64-v3"], avx512: ["-march=x86-64-v4"] }),
};
const HOST = ["call.c", "host/native.c", "host/instruction_sets.c", "../test/c/kernels_test.c"];

// The compiler that builds the kernels has no address sanitizer, so this takes the system's.
it.skipIf(!hasTool("cc"))(
  "passes the C tests under the address and undefined-behaviour sanitizers (needs cc)",
  { timeout: 600_000 },
  async () => {
    const folder = scratchFolder();
    const flags = ["-std=gnu11", "-O1", "-g1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
    const objects = await Promise.all(
      Object.entries(SETS).map(async ([set, level]) => {
        const object = join(folder, `${set}.o`);
        await run("cc", [...flags, ...level, `-DKERNEL_SET=kernels_${set}`, "-c", "kernel_set.c", "-o", object], {
          cwd,
        });
        return object;
      }),
    );
    await run("cc", [...flags, ...HOST, ...objects, "-pthread", "-lm", "-o", join(folder, "test")], { cwd });
    const { stdout, stderr, code } = await run(join(folder, "test")).catch((failure) => failure);
    expect(stdout + stderr).toMatch(/^\d{5,} calls, 0 failures\n$/);
    expect(code).toBeUndefined();
  },
);
