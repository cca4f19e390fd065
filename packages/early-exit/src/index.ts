// graphsure/early-exit
export { type SasOptions, sas } from "./sas.ts";
