import type { FitOptions } from "../../options.ts";

/** One row of a table: a plain fit on a known data set, for the seeds from 0 on. Seed s takes public split s. */
export interface Setting {
  readonly data: string;
  /** One word, such as "gcn" or "sas-exits". */
  readonly name: string;
  readonly options: FitOptions;
  readonly seeds: number;
}
