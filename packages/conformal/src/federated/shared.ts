export * from "./pooling.ts";
export * from "./quantile-plan.ts";
