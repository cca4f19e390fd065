// graphsure/conformal
export { conformalThreshold, type Threshold } from "./rank.ts";
