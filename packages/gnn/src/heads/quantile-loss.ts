import type { PlainLoss } from "@graphsure/kernels";

/**
 * For outputs [rows, (value, lower, upper)], the mean over `rows` of (y - value)^2 + pinball_t(y - lower) +
 * pinball_(1 - t)(y - upper), with t = alpha / 2 and pinball_t(r) = max(t r, (t - 1) r).
 */
export function quantileLoss(rows: Int32Array, targets: ArrayLike<number>, alpha: number): PlainLoss {
  const share = 1 / rows.length;
  return (values, gradient) => {
    let loss = 0;
    for (let at = 0; at < rows.length; at++) {
      for (let column = 0, place = 3 * rows[at]; column < 3; column++, place++) {
        const residual = targets[at] - values[place];
        const level = column === 1 ? alpha / 2 : 1 - alpha / 2;
        const slope = column === 0 ? residual : level - Number(residual < 0);
        loss += share * slope * residual;
        gradient[place] -= share * (column === 0 ? 2 * slope : slope);
      }
    }
    return loss;
  };
}
