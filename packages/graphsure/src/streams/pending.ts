// The answers that wait for their labels.
import { dropOldest } from "./source.ts";

export interface Pending {
  readonly step: number;
  readonly key: string;
  /** A label is judged by the answer that was given, however the threshold has moved since. */
  readonly threshold: number;
  /** Each class's score; or the lower end, upper end and scale of the band. */
  readonly scores: readonly number[];
  /** Whether its key has been answered again since. */
  isSuperseded?: boolean;
}

export interface WaitingRoom {
  /** Returns how many old answers were dropped to make room. */
  add(answers: readonly Pending[]): number;
  /** Without a step, the key's latest answer, if that still waits. */
  take(key: string, step: number | undefined): Pending | undefined;
  size(): number;
  /** Oldest first. */
  all(): Pending[];
}

export function waitingRoom(most: number, saved: readonly Pending[]): WaitingRoom {
  const nameOf = (key: string, step: number): string => `${step}:${key}`;
  const waiting = new Map(saved.map((one) => [nameOf(one.key, one.step), one]));
  const latest = new Map(saved.filter((one) => !one.isSuperseded).map((one) => [one.key, one]));
  const forget = ({ key, isSuperseded }: Pending): void => {
    if (!isSuperseded) latest.delete(key);
  };
  return {
    add(answers) {
      for (const answer of answers) {
        const before = latest.get(answer.key);
        if (before) before.isSuperseded = true;
        latest.set(answer.key, answer);
        waiting.set(nameOf(answer.key, answer.step), answer);
      }
      const excess = Math.max(0, waiting.size - most);
      dropOldest(waiting, most, forget);
      return excess;
    },
    take(key, step) {
      const answer = step === undefined ? latest.get(key) : waiting.get(nameOf(key, step));
      if (!answer) return undefined;
      waiting.delete(nameOf(key, answer.step));
      forget(answer);
      return answer;
    },
    size: () => waiting.size,
    all: () => [...waiting.values()],
  };
}
