export * from "./adaptive.ts";
export * from "./alarm.ts";
export * from "./combiner.ts";
export * from "./gate.ts";
export * from "./signals.ts";
