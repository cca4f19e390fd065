import { InputError, quote } from "../errors.ts";
import type { AnyGraph } from "../graph/types.ts";
import { checkOptions } from "../options.ts";
import { type Heap, inForm } from "../read/form.ts";
import { READ_RULES, type ReadOptions } from "../read/options.ts";
import { GENERATE_RULES, GENERATORS, type GeneratedName, type GenerateOptions, generate } from "./long-range.ts";

/** The work of `generateDataset`. */
export function generateByName(
  name: GeneratedName,
  options: ReadOptions & GenerateOptions,
  heap: Heap,
): AnyGraph | AnyGraph[] {
  checkOptions("generateDataset", options, { form: READ_RULES.form, many: READ_RULES.many, ...GENERATE_RULES });
  if (!Object.hasOwn(GENERATORS, name)) {
    throw new InputError(
      `There is no generator ${quote(name)}. The generators are ${Object.keys(GENERATORS).join(", ")}.`,
    );
  }
  return inForm(generate(name, options), name, options, heap);
}
