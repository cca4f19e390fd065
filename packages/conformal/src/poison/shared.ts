export * from "./certificate.ts";
export * from "./partition.ts";
export * from "./votes.ts";
