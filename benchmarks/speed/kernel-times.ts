// Times every kernel call in training, and counts its arithmetic and the bytes of its arguments.
import { fusingBackend } from "../../packages/kernels/src/backend/backend.ts";
import type { KernelArgument, KernelName, Runner } from "../../packages/kernels/src/backend/runner.ts";
import type { Session } from "./session.ts";

export interface KernelUse {
  milliseconds: number;
  flops: number;
  bytes: number;
}

const MILLISECONDS = 2000;

type Count = (sizes: readonly number[]) => number;

/** Multiplications and additions in products; `sizes` has each argument's value, or an array's length. */
const FLOPS: Partial<Record<KernelName, Count>> = {
  denseProduct: ([rows, width, depth]) => 2 * rows * width * depth,
  sparseProduct: ([, , width, , entries]) => 2 * entries * width,
  attention: ([, heads, headWidth, , entries]) => 2 * entries * heads * headWidth,
  attentionGradient: ([, heads, headWidth, , entries]) => 4 * entries * heads * headWidth,
  sasStep: ([nodes, width, , entries]) => 2 * width * (entries + 2 * nodes * width),
  sasStepGradient: ([nodes, width, , entries]) => 2 * width * (entries + 4 * nodes * width),
};

const sizeOf = (argument: KernelArgument): number =>
  typeof argument === "number" ? argument : (argument?.length ?? 0);

/** The uses in one training, and its whole milliseconds. */
export async function kernelUses({
  design: { compute },
  train,
}: Session): Promise<{ readonly uses: Map<string, KernelUse>; readonly milliseconds: number }> {
  const epochs = Math.ceil(MILLISECONDS / (await train(3)).msPerEpoch);
  const runner = compute.run(() => fusingBackend()?.runner) as Runner;
  const [{ run }, uses] = [runner, new Map<string, KernelUse>()];
  runner.run = (kernel, args) => {
    const start = performance.now();
    run(kernel, args);
    const [milliseconds, sizes] = [performance.now() - start, args.map(sizeOf)];
    const use = uses.get(kernel) ?? { milliseconds: 0, flops: 0, bytes: 0 };
    use.milliseconds += milliseconds;
    use.flops += FLOPS[kernel]?.(sizes) ?? 0;
    for (const argument of args) use.bytes += typeof argument === "number" ? 0 : (argument?.byteLength ?? 0);
    uses.set(kernel, use);
  };
  const start = performance.now();
  await train(epochs).finally(() => Object.assign(runner, { run }));
  return { uses, milliseconds: performance.now() - start };
}
