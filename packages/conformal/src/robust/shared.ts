export { largestRadius } from "./level.ts";
export { boundsAtRank, lowerRank } from "./median.ts";
export { shiftedChance } from "./normal.ts";
export { checkNeeded, FAILURE_RULE, LENGTH_RULE } from "./rules.ts";
