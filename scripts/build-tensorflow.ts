// Installs @tensorflow/tfjs-node-gpu under build/, and links its binding to the libraries of Python's tensorflow-cpu,
// so that the tensorflow backend can be tested without CUDA. It needs Linux on x64, g++, and Python with pip.
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, readdir, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { promisify } from "node:util";
import { fromRoot } from "./paths.ts";
import { whenChanged } from "./when-changed.ts";

const [PEER, PEER_VERSION] = ["@tensorflow/tfjs-node-gpu", "4.22.0"];
const WHEEL = "tensorflow-cpu==2.15.1";
/** The libraries are the same for every Python, so the one that runs pip need not be one that the wheel supports. */
const WHEEL_TAGS = ["--python-version=3.11", "--platform=manylinux2014_x86_64", "--only-binary=:all:"];
const LIBRARIES = ["libtensorflow_cc.so.2", "libtensorflow_framework.so.2"];
const HEADERS = "include/(tensorflow/(c|core/platform|tsl/c|tsl/platform)|tsl/(c|platform))/.*";
const SOURCES = ["tfjs_backend", "tfjs_binding"];

const FOLDER = fromRoot("build/tensorflow");
const [WHEELS, UNPACKED] = ["wheels", "tensorflow"].map((name) => join(FOLDER, name));
const PACKAGE = join(FOLDER, "node_modules", PEER);
const BINDING = join(PACKAGE, "lib/napi-v8/tfjs_binding.node");
const STAMP = join(FOLDER, "stamp");
const python = process.env.PYTHON ?? "python3";

async function run(command: string, args: string[]): Promise<void> {
  await promisify(execFile)(command, args, { cwd: FOLDER });
}

/** Without its install script, which downloads the CUDA build. */
async function installPeer(): Promise<void> {
  await writeFile(join(FOLDER, "package.json"), JSON.stringify({ dependencies: { [PEER]: PEER_VERSION } }));
  await run("npm", ["install", "--prefix", FOLDER, "--ignore-scripts", "--no-audit", "--no-fund"]);
}

async function downloadWheel(): Promise<string> {
  await run(python, ["-m", "pip", "download", "--quiet", "--no-deps", ...WHEEL_TAGS, "--dest", WHEELS, WHEEL]);
  return join(WHEELS, (await readdir(WHEELS))[0]);
}

/** The wheel has over ten thousand files, of which few are needed. */
function unpack(wheel: string, pattern: string): Promise<void> {
  const program = `import re, sys, zipfile
wheel = zipfile.ZipFile(sys.argv[1])
wheel.extractall(members=[name for name in wheel.namelist() if re.fullmatch(sys.argv[2], name)])`;
  return run(python, ["-c", program, wheel, `tensorflow/(${pattern})`]);
}

async function compile(wheel: Promise<string>): Promise<void> {
  await Promise.all([installPeer(), wheel.then((file) => unpack(file, HEADERS))]);
  const nodeHeaders: string = createRequire(import.meta.url)("node-api-headers").include_dir;
  const flags = ["-O1", "-std=c++17", "-fPIC", "-w", `-I${nodeHeaders}`, `-I${UNPACKED}/include`, "-c"];
  await Promise.all(SOURCES.map((name) => run("g++", [...flags, join(PACKAGE, `binding/${name}.cc`)])));
}

async function build(): Promise<void> {
  console.error("Building TensorFlow's binding…");
  await rm(FOLDER, { recursive: true, force: true });
  await mkdir(UNPACKED, { recursive: true });
  const wheel = downloadWheel();
  await Promise.all([compile(wheel), wheel.then((file) => unpack(file, LIBRARIES.join("|")))]);
  await mkdir(join(BINDING, ".."), { recursive: true });
  const libraries = [`-L${UNPACKED}`, ...LIBRARIES.map((name) => `-l:${name}`), `-Wl,-rpath,${UNPACKED}`];
  await run("g++", ["-shared", ...SOURCES.map((name) => `${name}.o`), "-o", BINDING, ...libraries]);
  await rm(WHEELS, { recursive: true });
}

if (process.platform !== "linux" || process.arch !== "x64")
  throw new Error("TensorFlow's binding is built for testing on Linux on x64 only.");
if (!existsSync(BINDING)) await rm(STAMP, { force: true });
await whenChanged(["scripts/build-tensorflow.ts"], STAMP, build);
