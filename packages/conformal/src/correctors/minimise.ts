// L-BFGS (Liu and Nocedal 1989), for the small convex fits that need no tensors.

/** Gives the loss at a point, and adds its gradient to `gradient`, which starts at zero. */
export type Loss = (point: Float64Array, gradient: Float64Array) => number;

const MEMORY = 8;
const MOST_STEPS = 100;
const TOLERANCE = 1e-7;

interface Move {
  readonly step: Float64Array;
  readonly change: Float64Array;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

function plus(a: Float64Array, factor: number, b: Float64Array): Float64Array {
  return a.map((value, at) => value + factor * b[at]);
}

/** The gradient times the inverse curvature that the recent moves suggest. */
function ascent(gradient: Float64Array, moves: readonly Move[]): Float64Array {
  let direction = gradient;
  const shares = moves.toReversed().map(({ step, change }) => {
    const share = dot(step, direction) / dot(step, change);
    direction = plus(direction, -share, change);
    return share;
  });
  const last = moves.at(-1);
  const size = last
    ? dot(last.step, last.change) / dot(last.change, last.change)
    : 1 / (1 + Math.sqrt(dot(gradient, gradient)));
  direction = direction.map((value) => value * size);
  for (const { step, change } of moves)
    direction = plus(direction, (shares.pop() as number) - dot(change, direction) / dot(step, change), step);
  return direction;
}

/** The point that minimises loss + pull |point - start|^2 / 2. */
export function minimise(loss: Loss, start: Float64Array, pull: number): Float64Array {
  const at = (point: Float64Array): { point: Float64Array; value: number; gradient: Float64Array } => {
    const [gradient, away] = [new Float64Array(point.length), plus(point, -1, start)];
    const value = loss(point, gradient) + (pull * dot(away, away)) / 2;
    return { point, value, gradient: plus(gradient, pull, away) };
  };
  let [here, moves] = [at(start), [] as Move[]];
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const direction = ascent(here.gradient, moves);
    const slope = dot(direction, here.gradient);
    if (!(slope > TOLERANCE)) break;
    let [length, next] = [1, at(plus(here.point, -1, direction))];
    while (!(next.value <= here.value - 1e-4 * length * slope)) {
      length /= 4;
      if (length < 1e-12) return here.point;
      next = at(plus(here.point, -length, direction));
    }
    const move = { step: plus(next.point, -1, here.point), change: plus(next.gradient, -1, here.gradient) };
    if (dot(move.step, move.change) > 0) moves = [...moves.slice(1 - MEMORY), move];
    here = next;
  }
  return here.point;
}
