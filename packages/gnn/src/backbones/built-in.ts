import type { Backbone, Network } from "../backbone.ts";

const builtIns = new WeakSet<Backbone>();

/** Marks a backbone that its name and options alone make again, so that a saved model needs no code for it. */
export function builtIn(backbone: Backbone): Backbone {
  builtIns.add(Object.freeze(backbone));
  return backbone;
}

/** A network whose whole pass is its two halves, cut after the last layer. */
export function inHalves(width: number, depth: number, halve: NonNullable<Network["halve"]>): Network {
  return {
    width,
    halve,
    forward(features, pass) {
      const { state, finish } = halve(features, pass, depth);
      return finish(state);
    },
  };
}

export function isBuiltIn(backbone: Backbone): boolean {
  return builtIns.has(backbone);
}
