import type { Setting } from "./setting.ts";

export const HETEROPHILIC: readonly Setting[] = [];
