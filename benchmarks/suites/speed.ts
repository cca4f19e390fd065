// Training and inference beside PyTorch on the same networks and inputs, each form in a process of its own.
import { setTimeout } from "node:timers/promises";
import { median } from "@graphsure/core";
import { CASES, labelOf } from "../speed/cases.ts";
import { type Contestant, startContestant } from "../speed/contestant.ts";
import { writePeerInputs } from "../speed/peer-inputs.ts";
import { type Measurement, mean, PYTHON, type Suite, type Table, THREADS } from "../suite.ts";

export { serve } from "../speed/serve.ts";

const OUR_FORMS = {
  ours: { backend: "native", threads: THREADS },
  alone: { backend: "native", threads: 1 },
  wasm: { backend: "wasm" },
} as const;
const PEER_FORMS = { edgeIndex: "PyG", csr: "PyG, CSR", byHand: "By hand", compiled: "By hand, compiled" } as const;

const ROUNDS = 15;
/** A form drops out once its turns add up to this, if it is far behind; so the slowest take one. */
const MOST_MILLISECONDS = 1000;
const FAR_BEHIND = 1.5;

type Field = "epoch" | "inference" | "megabytes";
type Results = Readonly<Record<string, Measurement>>;

const SERVE = `const [module, name, running] = process.argv.slice(1);
await (await import(module)).serve(name, JSON.parse(running));`;

async function startAll(name: string): Promise<Map<string, Contestant>> {
  const [folder, node] = [await writePeerInputs(name), [process.execPath, "--input-type=module", "--eval", SERVE]];
  const contestants = new Map<string, Contestant>();
  for (const [form, running] of Object.entries(OUR_FORMS))
    contestants.set(form, await startContestant(...node, import.meta.url, name, JSON.stringify(running)));
  for (const form of Object.keys(PEER_FORMS))
    contestants.set(
      form,
      await startContestant(PYTHON, "benchmarks/peer/speed/serve.py", folder, form, String(THREADS)),
    );
  return contestants;
}

/** Each form's median over its turns. */
async function race(contestants: Map<string, Contestant>, field: Field): Promise<[string, number][]> {
  const times = Object.fromEntries(Array.from(contestants.keys(), (form): [string, number[]] => [form, []]));
  const isOut = (form: string): boolean => {
    const peers = Object.keys(PEER_FORMS).map((peer) => median(times[peer]));
    const isBehind = form === "wasm" || (form in PEER_FORMS && median(times[form]) > FAR_BEHIND * Math.min(...peers));
    return isBehind && times[form].length * median(times[form]) > MOST_MILLISECONDS;
  };
  for (let round = 0; round < ROUNDS; round++) {
    for (const [form, { ask }] of contestants) {
      if (round > 0 && isOut(form)) continue;
      times[form].push(Number(await ask(field)));
      // Its threads spin for a moment after their work.
      await setTimeout(15);
    }
  }
  return Object.entries(times).map(([form, own]) => [`${form} ${field}`, median(own)]);
}

async function measure(name: string): Promise<Measurement> {
  const contestants = await startAll(name);
  const result: Record<string, number | string | undefined> = Object.fromEntries([
    ...(await race(contestants, "epoch")),
    ...(await race(contestants, "inference")),
  ]);
  result.versions = await contestants.get("csr")?.ask("versions");
  for (const [form, { ask, close }] of contestants) {
    result[`${form} megabytes`] = await ask("megabytes");
    await close();
  }
  return result;
}

type Value = (form: string, field: Field) => number;

interface Column {
  readonly title: string;
  readonly isRatio?: boolean;
  of(value: Value): number;
}

const plain = (title: string, form: string, field: Field): Column => ({ title, of: (value) => value(form, field) });
const ratio = (title: string, of: Column["of"]): Column => ({ title, of, isRatio: true });
const least = (value: Value, field: Field, forms: string[] = Object.keys(PEER_FORMS)): number =>
  Math.min(...forms.map((form) => value(form, field)));

function table(results: Results, columns: readonly Column[]): Table {
  const rows = Object.values(results).map((result) =>
    columns.map(({ of }) => of((form, field) => Number(result[`${form} ${field}`]))),
  );
  const text = (value: number, at: number): string =>
    columns[at].isRatio ? `${value.toFixed(value < 10 ? 2 : 1)}x` : value.toFixed(value < 100 ? 1 : 0);
  const means = columns.map(({ isRatio }, at) =>
    isRatio ? text(Math.exp(mean(rows.map((row) => Math.log(row[at])))), at) : "",
  );
  return [
    ["Model and data", ...columns.map(({ title }) => title)],
    ...Object.keys(results).map((name, at) => [labelOf(name), ...rows[at].map(text)]),
    ["Geometric mean", ...means],
  ];
}

function timeColumns(field: Field): Column[] {
  return [
    plain("Graphsure", "ours", field),
    ...Object.entries(PEER_FORMS).map(([form, title]) => plain(title, form, field)),
    ratio("Over PyG's faster", (value) => least(value, field, ["edgeIndex", "csr"]) / value("ours", field)),
    ratio("Over the fastest", (value) => least(value, field) / value("ours", field)),
  ];
}

const RESOURCE_COLUMNS: readonly Column[] = [
  plain("Graphsure, MB", "ours", "megabytes"),
  plain("PyG, MB", "edgeIndex", "megabytes"),
  { title: "Leanest form, MB", of: (value) => least(value, "megabytes") },
  ratio("Share of the leanest", (value) => value("ours", "megabytes") / least(value, "megabytes")),
  ratio("Two threads over one", (value) => value("alone", "epoch") / value("ours", "epoch")),
  ratio("Over WASM, on one thread", (value) => value("wasm", "epoch") / value("alone", "epoch")),
  ratio("Over WASM, on two", (value) => value("wasm", "epoch") / value("ours", "epoch")),
];

export const suite: Suite = {
  seeds: [0],
  cases: Object.fromEntries(Object.keys(CASES).map((name) => [name, () => measure(name)])),
  tables: (results) => ({
    "speed-training": table(results, timeColumns("epoch")),
    "speed-inference": table(results, timeColumns("inference")),
    "speed-resources": table(results, RESOURCE_COLUMNS),
  }),
};
