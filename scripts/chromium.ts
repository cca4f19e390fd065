import { spawnSync } from "node:child_process";
import { type Browser, chromium } from "playwright-core";

export const CHROMIUM: string = process.env.CHROMIUM ?? "chromium";
const QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update"];

/** WebGL without a GPU. */
export const SOFTWARE_WEBGL: readonly string[] = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"];

export function launchChromium(...flags: string[]): Promise<Browser> {
  const executablePath = spawnSync("sh", ["-c", 'command -v "$0"', CHROMIUM], { encoding: "utf8" }).stdout.trim();
  return chromium.launch({ executablePath, args: [...QUIET, ...flags] });
}
