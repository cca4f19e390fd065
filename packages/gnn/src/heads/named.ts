import { gpn } from "../evidential/gpn.ts";
import { natpn, natpnCount } from "../evidential/natpn.ts";
import { postnet } from "../evidential/postnet.ts";
import { gaussian } from "./gaussian.ts";
import type { Head } from "./head.ts";
import { qpi } from "./qpi.ts";
import { rqr } from "./rqr.ts";
import { sqr } from "./sqr.ts";

export type HeadName = "qpi" | "sqr" | "rqr" | "gaussian" | "postnet" | "natpn" | "natpn-count" | "gpn";

/** Each checks its own options. */
export const HEADS: Readonly<Record<HeadName, (options: object) => Head>> = {
  qpi,
  sqr,
  rqr,
  gaussian,
  postnet,
  natpn,
  "natpn-count": natpnCount,
  gpn,
};

export function isHeadName(name: string): name is HeadName {
  return Object.hasOwn(HEADS, name);
}
