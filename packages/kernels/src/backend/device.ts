// The tensorflow backend: the kernels of @tensorflow/tfjs-node-gpu, and TensorFlow's own operations where those would
// read from the device, write to it, or are missing.
import * as tf from "@tensorflow/tfjs-core";
import { devicePrimitives, HASH_ROUNDS, type Indices, type Primitives } from "../stock/primitives.ts";
import { DeviceConstants } from "./device-constants.ts";
import { registerLast, withBackend } from "./register.ts";

interface Handle {
  readonly id: number;
  readonly shape: number[];
  readonly dtype: number;
}

interface Attribute {
  readonly name: string;
  readonly type: number;
  readonly value: number;
}

/** What is used of the peer's NodeJSKernelBackend. */
export interface PeerBackend extends tf.KernelBackend {
  readonly isUsingGpuDevice: boolean;
  readonly binding: {
    readonly TF_ATTR_TYPE: number;
    executeOp(name: string, attributes: Attribute[], inputs: number[], outputs: number): Handle[];
  };
  getInputTensorIds(tensors: tf.Tensor[]): number[];
  createOutputTensor(handle: Handle): tf.Tensor;
}

/** The values of TF_DataType. TensorFlow keeps int32 tensors on the host, so indices are int64 and hashes uint32. */
const TYPE = { float32: 1, int32: 3, int64: 9, uint32: 22 } as const;

function primitivesOn(backend: PeerBackend, constants: DeviceConstants): Primitives {
  /** TensorFlow infers the types that it needs. tfjs-core is told that every whole number is an int32. */
  function execute<T extends tf.Tensor>(name: string, inputs: tf.Tensor[], attributes: Attribute[] = []): T {
    const [handle] = backend.binding.executeOp(name, attributes, backend.getInputTensorIds(inputs), 1);
    return backend.createOutputTensor(handle.dtype === TYPE.float32 ? handle : { ...handle, dtype: TYPE.int32 }) as T;
  }
  const cast = <T extends tf.Tensor>(x: tf.Tensor, type: keyof typeof TYPE): T =>
    execute("Cast", [x], [{ name: "DstT", type: backend.binding.TF_ATTR_TYPE, value: TYPE[type] }]);
  const whole = (value: number): tf.Scalar => tf.scalar(value | 0, "int32");
  const [long, unsigned] = (["int64", "uint32"] as const).map((type) => (value: number) => cast(whole(value), type));
  const segments =
    (name: string) =>
    (x: tf.Tensor2D, ids: Indices, rows: number): tf.Tensor2D =>
      tf.tidy(() => execute<tf.Tensor2D>(name, [x, ids, whole(rows)]));
  return {
    kept: (owner, name, make) => constants.get(owner, name, make),
    indices: (values) => tf.tidy(() => cast(tf.tensor1d(values, "int32"), "int64")),
    part: (ids, first, count, offset) =>
      tf.tidy(() => {
        const part = execute("Slice", [ids, ...[first, count].map((value) => tf.tensor1d([value], "int32"))]);
        return offset === 0 ? part : execute("Sub", [part, long(offset)]);
      }),
    gather: (x, ids) => tf.tidy(() => execute<tf.Tensor2D>("GatherV2", [x, ids, whole(0)])),
    sums: segments("UnsortedSegmentSum"),
    maxima: segments("UnsortedSegmentMax"),
    hashes: (positions, seed, shift) =>
      tf.tidy(() => {
        const places = typeof positions === "number" ? execute("Range", [0, positions, 1].map(long)) : positions;
        let bits = tf.tidy(() => execute("AddV2", [cast(places, "uint32"), unsigned(seed)]));
        for (const [by, factor] of HASH_ROUNDS) {
          const mixed = (): tf.Tensor => execute("BitwiseXor", [bits, execute("RightShift", [bits, unsigned(by)])]);
          bits = tf.tidy(() => execute("Mul", [mixed(), unsigned(factor)]));
        }
        return cast<tf.Tensor1D>(execute("RightShift", [bits, unsigned(shift)]), "float32");
      }),
  };
}

/** ReLU's gradient is a step. The peer's uploads an array of ones as large as x. */
function stepOr(stock: tf.KernelFunc): tf.KernelFunc {
  return (args) => (args.attrs?.alpha ? stock(args) : tf.tidy(() => tf.sign(tf.relu(args.inputs.x as tf.Tensor))));
}

export class Device {
  readonly isGpu: boolean;
  private readonly backend: PeerBackend;
  private readonly name: string;
  private readonly constants = new DeviceConstants();

  /** Throws if the device cannot compute, as where CUDA's libraries do not suit the card. */
  constructor(backend: PeerBackend) {
    this.backend = backend;
    this.isGpu = backend.isUsingGpuDevice;
    this.name = registerLast("device-graphsure", backend);
    for (const kernel of tf.getKernelsForBackend("tensorflow")) {
      const kernelFunc = kernel.kernelName === tf.Step ? stepOr(kernel.kernelFunc) : kernel.kernelFunc;
      tf.registerKernel({ ...kernel, backendName: this.name, kernelFunc });
    }
    devicePrimitives.set(backend, primitivesOn(backend, this.constants));
    if (this.run(() => tf.tidy(() => tf.matMul([[2]], [[3]]).dataSync()[0])) !== 6)
      throw new Error("TensorFlow's first operation gave a wrong result.");
  }

  run<T>(work: () => T): T {
    try {
      return withBackend(this.name, this.backend, work);
    } finally {
      this.constants.endStep();
    }
  }

  release(): void {
    this.constants.release();
  }
}
