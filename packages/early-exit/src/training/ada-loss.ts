// AdaLoss (Hu et al. 2019): weights for the exits' losses, so that the large losses of shallow exits do not rule.
//   e_i <- m e_i + (1 - m) l_i,   B_i = (1 - gamma) min_j e_j / e_i + gamma
import type { Carried } from "@graphsure/gnn";

const LEAST_LOSS = 1e-8;

/** Gives the weights for each step's losses. `evenness` is gamma, and 1 gives equal weights; `inertia` is m. */
export function adaLoss(evenness = 0.05, inertia = 0.9): Carried & ((losses: readonly number[]) => number[]) {
  let averages: number[] = [];
  const weigh = (losses: readonly number[]): number[] => {
    averages = losses.map((loss, at) => Math.max(LEAST_LOSS, inertia * (averages[at] ?? loss) + (1 - inertia) * loss));
    const least = Math.min(...averages);
    return averages.map((average) => ((1 - evenness) * least) / average + evenness);
  };
  const load = (saved: readonly number[]): void => {
    averages = [...saved];
  };
  return Object.assign(weigh, { save: () => averages, load });
}

/** What AdaLoss descends, in the losses' own unit. */
export function geometricMean(losses: readonly number[]): number {
  return Math.exp(losses.reduce((sum, loss) => sum + Math.log(Math.max(LEAST_LOSS, loss)), 0) / losses.length);
}
