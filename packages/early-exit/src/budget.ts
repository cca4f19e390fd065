import { meanOver } from "@graphsure/core";
import { yieldToEventLoop } from "@graphsure/gnn";
import { type Course, runExits } from "./inference/run.ts";

const [MOST_EAGERNESS, HALVINGS] = [40, 18];

function meanDepthOn(course: Course, rows: Int32Array): number {
  const { depths } = runExits(course);
  return meanOver(rows.length, (at) => depths[rows[at]]) ?? 0;
}

/** The least eagerness at which the rows' mean depth is within the budget, or the most there is. It reads no label. */
export async function eagernessFor(
  course: Course,
  rows: Int32Array,
  budget: number,
  signal?: AbortSignal,
): Promise<number> {
  let [low, high] = [-MOST_EAGERNESS, MOST_EAGERNESS];
  for (let halving = 0; halving < HALVINGS; halving++) {
    await yieldToEventLoop();
    signal?.throwIfAborted();
    const eagerness = (low + high) / 2;
    if (meanDepthOn({ ...course, eagerness }, rows) <= budget) high = eagerness;
    else low = eagerness;
  }
  return high;
}
