export { type FlipThreat, robustAlpha, type ShiftThreat } from "./level.ts";
export { type MedianBounds, type MedianOptions, medianBounds } from "./median.ts";
