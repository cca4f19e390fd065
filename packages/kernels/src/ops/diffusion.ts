import { type Csr, once } from "@graphsure/core";
import * as tf from "@tensorflow/tfjs-core";
import { fusingBackend } from "../backend/backend.ts";
import { product } from "./products.ts";
import { csrOperands, SparseMatrix } from "./sparse-matrix.ts";

/** Beyond this, a strip of columns outgrows a core's cache, and threads do better to share each hop's rows. */
const MOST_STRIP_NODES = 8192;

/** (1 - restart) A, and its transpose. */
interface Damped {
  readonly restart: number;
  readonly matrix: SparseMatrix;
  transposed(): SparseMatrix;
}

const lastDamped = new WeakMap<SparseMatrix, Damped>();

function damp(operator: SparseMatrix, restart: number): Damped {
  const scaled = (csr: Csr): SparseMatrix =>
    new SparseMatrix(restart > 0 ? { ...csr, values: csr.values.map((value) => value * (1 - restart)) } : csr);
  const matrix = scaled(operator.csr);
  const transposed = once(() => (operator.transpose() === operator.csr ? matrix : scaled(operator.transpose())));
  return { restart, matrix, transposed };
}

function iterate(damped: SparseMatrix, start: tf.Tensor2D, hops: number, restart: number): tf.Tensor2D {
  const backend = fusingBackend();
  if (backend && start.shape[0] <= MOST_STRIP_NODES) {
    const result = backend.empty<tf.Tensor2D>(start.shape);
    backend.call("diffusion", ...start.shape, ...csrOperands(damped.csr), hops, restart, start, result);
    return result;
  }
  const addend = restart > 0 ? tf.mul<tf.Tensor2D>(start, restart) : undefined;
  let state = start;
  for (let hop = 0; hop < hops; hop++) {
    const previous = state;
    state = tf.tidy(() => product(damped, previous, { addend }));
    if (hop > 0) previous.dispose();
  }
  return state;
}

/**
 * z <- (1 - restart) A z + restart h, `hops` times from z = h. That is a polynomial in A times h, so the gradient is the
 * same walk on the transpose, and no state is kept for it.
 */
export function diffusion(operator: SparseMatrix, start: tf.Tensor2D, hops: number, restart: number): tf.Tensor2D {
  if (hops === 0) return start;
  const last = lastDamped.get(operator);
  const damped = last?.restart === restart ? last : damp(operator, restart);
  lastDamped.set(operator, damped);
  return tf.customGrad(() => ({
    value: iterate(damped.matrix, start, hops, restart),
    gradFunc: (upstream: tf.Tensor2D) => iterate(damped.transposed(), upstream, hops, restart),
  }))(start);
}
