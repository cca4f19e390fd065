import { InputError } from "@graphsure/core";
import type { KernelArgument, KernelName, Runner } from "./runner.ts";

/** The exports of c/host/wasm.c. */
interface Exports {
  readonly memory: WebAssembly.Memory;
  heapStart(): number;
  argumentTable(): number;
  errorArgument(): number;
  kernelName(kernel: number): number;
  run(kernel: number, count: number, freeFrom: number): number;
}

/** The layout of `Argument`, and the values of `ArgumentType`, in c/call.h. */
const ARGUMENT = { size: 24, number: 0, data: 8, length: 12, type: 16, written: 20 } as const;
const TYPE = { none: 0, number: 1, floats: 2, integers: 3, unknown: -1 } as const;
const MAX_ARGUMENTS = 32;
const PAGE_BYTES = 65536;

function typeOf(value: KernelArgument): number {
  if (value === null) return TYPE.none;
  if (typeof value === "number") return TYPE.number;
  if (value instanceof Float32Array) return TYPE.floats;
  return value instanceof Int32Array ? TYPE.integers : TYPE.unknown;
}

function isArray(value: KernelArgument): value is Float32Array | Int32Array {
  return typeOf(value) >= TYPE.floats;
}

function readText({ memory }: Exports, address: number): string {
  const bytes = new Uint8Array(memory.buffer, address);
  return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
}

function reserve({ memory }: Exports, bytes: number): void {
  if (bytes <= memory.buffer.byteLength) return;
  try {
    memory.grow(Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES));
  } catch {
    throw new InputError(
      `One operation needs ${(bytes / 2 ** 30).toFixed(1)} GB, more than the wasm backend can hold. Use the native backend, a smaller width or a smaller graph.`,
    );
  }
}

/** Arrays are copied in and out at each call: growing the module's memory would detach any tensor that lived there. */
function call(wasm: Exports, name: KernelName, kernel: number, args: readonly KernelArgument[]): void {
  let free = wasm.heapStart();
  const addresses = args.map((value) => {
    const address = Math.ceil(free / 64) * 64;
    if (isArray(value)) free = address + value.byteLength;
    return address;
  });
  reserve(wasm, free + 64);

  const slot = (at: number): DataView => new DataView(wasm.memory.buffer, wasm.argumentTable() + at * ARGUMENT.size);
  for (const [at, value] of args.slice(0, MAX_ARGUMENTS).entries()) {
    const fields = slot(at);
    fields.setFloat64(ARGUMENT.number, typeof value === "number" ? value : 0, true);
    fields.setUint32(ARGUMENT.data, addresses[at], true);
    fields.setUint32(ARGUMENT.length, isArray(value) ? value.length : 0, true);
    fields.setInt32(ARGUMENT.type, typeOf(value), true);
    fields.setInt32(ARGUMENT.written, 0, true);
    if (value instanceof Float32Array) new Float32Array(wasm.memory.buffer, addresses[at], value.length).set(value);
    if (value instanceof Int32Array) new Int32Array(wasm.memory.buffer, addresses[at], value.length).set(value);
  }

  const refusal = wasm.run(kernel, args.length, free);
  if (refusal !== 0)
    throw new RangeError(`Kernel ${name}, argument ${wasm.errorArgument()}: ${readText(wasm, refusal)}`);
  for (const [at, value] of args.entries()) {
    if (!isArray(value) || slot(at).getInt32(ARGUMENT.written, true) === 0) continue;
    value.set(new Float32Array(wasm.memory.buffer, addresses[at], value.length));
  }
}

export async function wasmRunner(module: WebAssembly.Module): Promise<Runner> {
  const wasm = (await WebAssembly.instantiate(module)).exports as unknown as Exports;
  const kernels = new Map<string, number>();
  while (wasm.kernelName(kernels.size) !== 0) kernels.set(readText(wasm, wasm.kernelName(kernels.size)), kernels.size);
  return {
    backend: "wasm",
    instructionSet: "simd128",
    threads: 1,
    run: (name, args) => call(wasm, name, kernels.get(name) ?? -1, args),
    alignment: () => 0,
    // A module's memory never shrinks; it goes when the runner does.
    releaseScratch: () => {},
  };
}
