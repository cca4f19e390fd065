// How a case of a named suite is measured, as data. The code is in suites/protocols, which every worker has.
import { z } from "zod";

export type Protocol =
  | { readonly name: "fit" | "timed-fit" | "edge-intervals" | "size-shift" }
  | { readonly name: "sets"; readonly appnp: boolean }
  | { readonly name: "node-intervals"; readonly standardised: boolean }
  | { readonly name: "widths" | "unlogged-widths" | "noise-widths"; readonly qpi?: { readonly centreCost: number } }
  | {
      readonly name: "unfamiliar";
      readonly gpn?: { readonly latent: number; readonly restart: number; readonly entropyWeight: number };
    };

/** The heads check their own settings' ranges. */
export const PROTOCOL: z.ZodType<Protocol> = z.discriminatedUnion("name", [
  z.strictObject({ name: z.enum(["fit", "timed-fit", "edge-intervals", "size-shift"]) }),
  z.strictObject({ name: z.literal("sets"), appnp: z.boolean() }),
  z.strictObject({ name: z.literal("node-intervals"), standardised: z.boolean() }),
  z.strictObject({
    name: z.enum(["widths", "unlogged-widths", "noise-widths"]),
    qpi: z.strictObject({ centreCost: z.number() }).optional(),
  }),
  z.strictObject({
    name: z.literal("unfamiliar"),
    gpn: z.strictObject({ latent: z.number(), restart: z.number(), entropyWeight: z.number() }).optional(),
  }),
]);
