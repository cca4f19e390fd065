// graphsure/early-exit

export type { ExitPolicy, ExitView } from "./policy.ts";
export { type SasOptions, sas } from "./sas.ts";
