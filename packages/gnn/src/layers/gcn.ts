import type { MakeLayer } from "./layer.ts";
import { operatorLayer } from "./spread.ts";

/** Kipf and Welling 2017: Â x W + b, with Â the operator "gcn". */
export const gcnLayer: MakeLayer = operatorLayer("gcn");
