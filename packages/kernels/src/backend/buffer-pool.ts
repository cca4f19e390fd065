/** Below this many entries an array is cheaper to make than to look after. */
const SMALLEST_POOLED = 256;
const CACHE_LINE_ENTRIES = 16;

/** Rounds up by at most an eighth, so that arrays of nearly the same length share buffers. */
function capacityFor(length: number): number {
  const step = 2 ** (Math.floor(Math.log2(length)) - 3);
  return Math.ceil(length / step) * step;
}

/** Recycles float arrays: a fresh one costs as much, in page faults, as the product that fills it. */
export class BufferPool {
  private readonly free = new Map<number, Float32Array[]>();
  private readonly wholeArrays = new WeakMap<ArrayBufferLike, Float32Array>();
  private freeBytes = 0;

  /** An array of unspecified contents that starts on a cache line, if `alignment` can tell where one is. */
  take(length: number, alignment: (array: Float32Array) => number): Float32Array {
    if (length < SMALLEST_POOLED) return new Float32Array(length);
    const capacity = capacityFor(length);
    let whole = this.takeFree(capacity, 2 * capacity);
    if (!whole) {
      // Batches differ in size. An array that has just proved too small makes way, or each size would keep its own.
      this.takeFree(capacityFor(0.6 * capacity), capacity);
      const padded = new Float32Array(capacity + CACHE_LINE_ENTRIES);
      const skip = alignment(padded);
      whole = padded.subarray(skip, skip + capacity);
      this.wholeArrays.set(whole.buffer, whole);
    }
    return whole.subarray(0, length);
  }

  /** The smallest free array with a capacity from `least` up to `end`. */
  private takeFree(least: number, end: number): Float32Array | undefined {
    for (let capacity = least; capacity < end; capacity = capacityFor(capacity + 1)) {
      const whole = this.free.get(capacity)?.pop();
      if (!whole) continue;
      this.freeBytes -= whole.byteLength;
      return whole;
    }
    return undefined;
  }

  /** Whether the values lie in memory that will be handed out again. */
  owns(values: unknown): values is Float32Array {
    return (
      values instanceof Float32Array &&
      values.buffer.byteLength >= 4 * SMALLEST_POOLED &&
      this.wholeArrays.has(values.buffer)
    );
  }

  give(values: Float32Array): void {
    const whole = this.wholeArrays.get(values.buffer) as Float32Array;
    const arrays = this.free.get(whole.length);
    if (arrays) arrays.push(whole);
    else this.free.set(whole.length, [whole]);
    this.freeBytes += whole.byteLength;
  }

  /** Lets go of all free arrays if together they exceed `keepBytes`, and says whether it did. */
  trim(keepBytes: number): boolean {
    if (this.freeBytes < keepBytes) return false;
    this.free.clear();
    this.freeBytes = 0;
    return true;
  }
}
