import { getHeapStatistics } from "node:v8";
import type { Heap } from "../read/form.ts";

export const nodeHeap = (): Heap => ({ owner: "Node", bytes: getHeapStatistics().heap_size_limit });
