// EANN (Hu et al. 2019): networks of doubling depth, run one after another, each from the input.
import { evenDepths, type Member } from "../ladder.ts";

/** The last member has the whole depth, and each before it half of the next one's. */
export function chainMembers(count: number, depth: number, every: number): Member[] {
  return Array.from({ length: count }, (_, at) => ({
    prefix: count > 1 ? `members.${at}.` : "",
    depths: evenDepths(Math.ceil(depth / 2 ** (count - 1 - at)), every),
  }));
}

/** Keeps the exits whose loss is below that of every exit before them. `losses` are in running order. */
export function publishedMembers(members: readonly Member[], losses: readonly number[]): Member[] {
  let [next, best] = [0, Number.POSITIVE_INFINITY];
  const improves = (): boolean => {
    const before = best;
    best = Math.min(best, losses[next++]);
    return best < before;
  };
  return members
    .map(({ prefix, depths }) => ({ prefix, depths: depths.filter(improves) }))
    .filter(({ depths }) => depths.length > 0);
}
