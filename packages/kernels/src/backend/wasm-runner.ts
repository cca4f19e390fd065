import { InputError } from "@graphsure/core";
import type { KernelArgument, KernelName, Runner } from "./runner.ts";
import type { Resident, Workspace } from "./workspace.ts";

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

function viewLike<Values extends Float32Array | Int32Array>(
  kind: Values,
  { memory }: Exports,
  address: number,
  length: number,
): Values {
  return new (kind instanceof Float32Array ? Float32Array : Int32Array)(memory.buffer, address, length) as Values;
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

const aligned = (address: number): number => Math.ceil(address / 64) * 64;

/**
 * Arrays outside the module's memory are copied in, from `start` on, and out again. Tensors never live inside, since
 * growing the memory would detach them.
 */
function call(wasm: Exports, start: number, name: KernelName, kernel: number, args: readonly KernelArgument[]): void {
  let free = start;
  const heap = wasm.memory.buffer;
  const places = args.map((value) => {
    if (!isArray(value)) return { address: 0, length: 0 };
    if (value.buffer === heap) return { address: value.byteOffset, length: value.length };
    const address = aligned(free);
    free = address + value.byteLength;
    return { address, length: value.length, outside: value };
  });
  reserve(wasm, free + 64);

  const slot = (at: number): DataView => new DataView(wasm.memory.buffer, wasm.argumentTable() + at * ARGUMENT.size);
  for (const [at, value] of args.slice(0, MAX_ARGUMENTS).entries()) {
    const [fields, { address, length, outside }] = [slot(at), places[at]];
    fields.setFloat64(ARGUMENT.number, typeof value === "number" ? value : 0, true);
    fields.setUint32(ARGUMENT.data, address, true);
    fields.setUint32(ARGUMENT.length, length, true);
    fields.setInt32(ARGUMENT.type, typeOf(value), true);
    fields.setInt32(ARGUMENT.written, 0, true);
    if (outside) viewLike(outside, wasm, address, length).set(outside);
  }

  const refusal = wasm.run(kernel, args.length, free);
  if (refusal !== 0)
    throw new RangeError(`Kernel ${name}, argument ${wasm.errorArgument()}: ${readText(wasm, refusal)}`);
  for (const [at, { address, length, outside }] of places.entries()) {
    if (outside && slot(at).getInt32(ARGUMENT.written, true) !== 0)
      outside.set(viewLike(outside, wasm, address, length));
  }
}

/** Has an instance of the module to itself, whose heap starts with the resident arrays. */
function workspaceOn(wasm: Exports, kernelOf: (name: KernelName) => number, close: () => void): Workspace {
  let free = wasm.heapStart();
  function resident<Values extends Float32Array | Int32Array>(kind: Values, length: number): Resident<Values> {
    const address = aligned(free);
    reserve(wasm, address + 4 * length);
    free = address + 4 * length;
    return {
      get values() {
        return viewLike(kind, wasm, address, length);
      },
    };
  }
  return {
    floats: (length) => resident(new Float32Array(), length),
    integers: (length) => resident(new Int32Array(), length),
    constant(values) {
      const copy = resident(values, values.length);
      copy.values.set(values);
      return copy;
    },
    run: (name, args) => call(wasm, free, name, kernelOf(name), args),
    close,
  };
}

export async function wasmRunner(module: WebAssembly.Module): Promise<Runner> {
  const wasm = (await WebAssembly.instantiate(module)).exports as unknown as Exports;
  const kernels = new Map<string, number>();
  while (wasm.kernelName(kernels.size) !== 0) kernels.set(readText(wasm, wasm.kernelName(kernels.size)), kernels.size);
  const kernelOf = (name: KernelName): number => kernels.get(name) ?? -1;
  // The instance of the workspace that closed last. A module's memory never shrinks; it goes when its instance does.
  let idle: Exports | undefined;
  return {
    backend: "wasm",
    instructionSet: "simd128",
    threads: 1,
    run: (name, args) => call(wasm, wasm.heapStart(), name, kernelOf(name), args),
    alignment: () => 0,
    releaseScratch() {
      idle = undefined;
    },
    workspace() {
      let own: Exports | undefined = idle ?? (new WebAssembly.Instance(module).exports as unknown as Exports);
      idle = undefined;
      return workspaceOn(own, kernelOf, () => {
        idle = own ?? idle;
        own = undefined;
      });
    },
  };
}
