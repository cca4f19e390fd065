// Which of a student's exits meet samples as difficult as those of a teacher's exit.
import { meanOver, type Outputs, outputRow } from "@graphsure/core";
import { sum } from "./averaging.ts";

/** The samples that leave at each exit, ascending: the surest of those still running, an equal share at each. */
export function leavers(exits: readonly Outputs[]): number[][] {
  let running = Array.from({ length: exits[0].rows }, (_, row) => row);
  return exits.map((probabilities, exit) => {
    const sureness = Array.from({ length: probabilities.rows }, (_, row) => Math.max(...outputRow(probabilities, row)));
    running = running.toSorted((a, b) => sureness[b] - sureness[a]);
    return running.splice(0, Math.ceil(running.length / (exits.length - exit))).sort((a, b) => a - b);
  });
}

/** mu_j = softmax over j of -(the mean of |d - d'| over the teacher's difficulties and exit j's). An empty exit gets 0. */
export function affinities(teacher: readonly number[], student: readonly (readonly number[])[]): number[] {
  const nearness = student.map((own) => {
    const distance = meanOver(teacher.length * own.length, (at) =>
      Math.abs(teacher[Math.floor(at / own.length)] - own[at % own.length]),
    );
    return distance === undefined ? 0 : Math.exp(-distance);
  });
  return nearness.map((value) => value / sum(nearness) || 0);
}
