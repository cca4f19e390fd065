import { spawnSync } from "node:child_process";
import { chromium } from "playwright-core";
import { hasTool } from "./tools.ts";

const CHROMIUM = process.env.CHROMIUM ?? "chromium";
const QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update"];

export const hasChromium = hasTool(CHROMIUM);

/** WebGL without a GPU. */
export const SOFTWARE_WEBGL = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"];

export function launchChromium(...flags) {
  const executablePath = spawnSync("sh", ["-c", 'command -v "$0"', CHROMIUM], { encoding: "utf8" }).stdout.trim();
  return chromium.launch({ executablePath, args: [...QUIET, ...flags] });
}
