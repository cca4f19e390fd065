// Training and inference beside PyTorch on the same networks and inputs, each form in a process of its own.
import { CASES, labelOf } from "../speed/cases.ts";
import { writePeerInputs } from "../speed/peer-inputs.ts";
import { type Measurement, mean, runPeer, runScript, type Suite, type Table, THREADS } from "../suite.ts";

export { timeCase } from "../speed/session.ts";

const PEER_FORMS = { edgeIndex: "PyG", csr: "PyG, CSR", byHand: "By hand", compiled: "By hand, compiled" } as const;
const FIELDS = ["epoch", "inference", "megabytes"] as const;

type Field = (typeof FIELDS)[number];
type Results = Readonly<Record<string, Measurement>>;

const TIME_CASE = `const [module, name, running] = process.argv.slice(1);
console.log(JSON.stringify(await (await import(module)).timeCase(name, JSON.parse(running))));`;

function timeOurs(name: string, backend: string, threads: number): Measurement {
  return runScript(TIME_CASE, import.meta.url, name, JSON.stringify({ backend, threads }));
}

const bestOf = (runs: readonly Measurement[], field: Field): number =>
  Math.min(...runs.map((run) => Number(run[field])));

/** The machine's speed drifts, so Graphsure and the peer's fastest forms run twice, in turn, and count with their better run. */
async function measure(name: string): Promise<Measurement> {
  const folder = await writePeerInputs(name);
  const runs: Record<string, Measurement[]> = { wasm: [timeOurs(name, "wasm", 1)] };
  const round = (forms: Iterable<string>): void => {
    const add = (form: string, run: Measurement): void => {
      runs[form] = [...(runs[form] ?? []), run];
    };
    add("alone", timeOurs(name, "native", 1));
    add("ours", timeOurs(name, "native", THREADS));
    for (const form of forms) add(form, runPeer("speed/times.py", folder, form, THREADS));
  };
  const forms = Object.keys(PEER_FORMS);
  const fastestAt = (field: Field): string =>
    forms.toSorted((a, b) => bestOf(runs[a], field) - bestOf(runs[b], field))[0];
  round(forms);
  round(new Set([fastestAt("epoch"), fastestAt("inference")]));
  return Object.fromEntries([
    ...Object.entries(runs).flatMap(([form, own]) => FIELDS.map((field) => [`${form} ${field}`, bestOf(own, field)])),
    ["versions", runs.csr[0].versions],
  ]);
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
  ratio("Native over WASM, one thread", (value) => value("wasm", "epoch") / value("alone", "epoch")),
  ratio("Two threads over WASM", (value) => value("wasm", "epoch") / value("ours", "epoch")),
];

export const suite: Suite = {
  cases: Object.fromEntries(Object.keys(CASES).map((name) => [name, () => measure(name)])),
  tables: (results) => ({
    "speed-training": table(results, timeColumns("epoch")),
    "speed-inference": table(results, timeColumns("inference")),
    "speed-resources": table(results, RESOURCE_COLUMNS),
  }),
};
