import type { Backbone } from "../backbone.ts";

const builtIns = new WeakSet<Backbone>();

/** Marks a backbone that its name and options alone make again, so that a saved model needs no code for it. */
export function builtIn(backbone: Backbone): Backbone {
  builtIns.add(Object.freeze(backbone));
  return backbone;
}

export function isBuiltIn(backbone: Backbone): boolean {
  return builtIns.has(backbone);
}
