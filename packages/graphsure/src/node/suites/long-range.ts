import type { Setting } from "./setting.ts";

export const LONG_RANGE: readonly Setting[] = [];
