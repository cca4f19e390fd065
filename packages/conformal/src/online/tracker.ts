/**
 * q + eta (share - target): one step toward the point that is passed by the target share. The steps add up to the
 * distance moved, so while q stays bounded the mean share tends to the target, whatever the stream.
 */
export function tracked(point: number, share: number, target: number, stepSize: number): number {
  return point + stepSize * (share - target);
}
