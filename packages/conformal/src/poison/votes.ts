// RPS's score for a voting ensemble (Scholten and Günnemann 2025), and its bounds when some voters are poisoned.
import { type Outputs, outputRow } from "@graphsure/core";

/** The votes for one class, and those of its rivals that have any, the most first. */
interface Tally {
  own: number;
  readonly rivals: number[];
}

const mostFirst = (a: number, b: number): number => b - a;

/** Each moves one vote, in the way that most lowers or raises the class's score. */
const MOVES = {
  lowest(tally: Tally): void {
    const { rivals } = tally;
    if (rivals.length === 0) return;
    tally.own++;
    // The last of the strongest, which keeps the order.
    if (--rivals[rivals.lastIndexOf(rivals[0])] === 0) rivals.pop();
  },
  highest(tally: Tally): void {
    const { rivals } = tally;
    if (tally.own > 0) tally.own--;
    else if (rivals.length < 2) return;
    else if (--rivals[rivals.length - 1] === 0) rivals.pop();
    rivals[0] = (rivals[0] ?? 0) + 1;
  },
};

/** 1 - softmax(shares of the votes). The sum runs in the order of the counts, so equal tallies tie to the bit. */
function scoreOf({ own, rivals }: Tally, classes: number, voters: number): number {
  const against = rivals.reduce((sum, votes) => sum + Math.exp(votes / voters), classes - 1 - rivals.length);
  return against / (against + Math.exp(own / voters));
}

/** From counts [rows, classes]: the lowest or highest score that `changed` altered votes can give each class. */
export function voteScores(votes: Outputs, changed = 0, side: "lowest" | "highest" = "lowest"): Outputs {
  const { rows, columns } = votes;
  const values = new Float64Array(rows * columns);
  // Rows share few patterns of votes.
  const known = new Map<string, Map<number, number>>();
  for (let row = 0; row < rows; row++) {
    const counts = outputRow(votes, row);
    const cast = Array.from(counts.filter((count) => count > 0)).sort(mostFirst);
    const [pattern, voters] = [cast.join(), cast.reduce((sum, count) => sum + count)];
    const scores = known.get(pattern) ?? new Map<number, number>();
    known.set(pattern, scores);
    for (const [column, own] of counts.entries()) {
      if (!scores.has(own)) {
        const tally = { own, rivals: own > 0 ? cast.toSpliced(cast.indexOf(own), 1) : [...cast] };
        for (let moved = 0; moved < Math.min(changed, voters); moved++) MOVES[side](tally);
        scores.set(own, scoreOf(tally, columns, voters));
      }
      values[row * columns + column] = scores.get(own) as number;
    }
  }
  return { rows, columns, values };
}
