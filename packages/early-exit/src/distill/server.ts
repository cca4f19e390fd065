// The server's part of a round of "DarkDistill: Difficulty-Aligned Federated Early-Exit Network Training on Heterogeneous
// Devices", in its progressive and its parallel (PL) form.
import { pointLosses } from "@graphsure/conformal";
import type { DenseMatrix } from "@graphsure/core";
import { allRows, type Snapshot, snapshotUnder, withPrefix } from "@graphsure/gnn";
import { averaged, averagedByDepth, labelCount, type SiteModel, sum } from "./averaging.ts";
import { asDifficultAsAsked, type Commission, generate, harderThan, type Samples } from "./generator.ts";
import { affinities, leavers } from "./matching.ts";
import { observe } from "./stars.ts";
import { type Relation, type ServerJob, teachAnswers, teachRelations } from "./teaching.ts";

export type MergeMethod = "darkdistill" | "darkdistill-pl" | "average";

export const MERGE_METHODS: readonly MergeMethod[] = ["darkdistill", "darkdistill-pl", "average"];

export interface MergeJob extends ServerJob {
  readonly method: MergeMethod;
  /** Whether the heads that some sites lack also learn the teachers' answers. */
  readonly softLabels: boolean;
}

export interface ServerState {
  readonly weights: Snapshot;
  /** Each one's weights stand under the depth of its last exit. */
  readonly generators: Snapshot;
}

interface Source extends Samples {
  readonly depth: number;
  /** The labels behind its teachers. */
  readonly count: number;
}

interface Distilled {
  readonly weights: Snapshot;
  readonly sources: readonly Source[];
}

const exitsUpTo = ({ depths }: ServerJob, depth: number): number[] => depths.filter((own) => own <= depth);

async function sourceFor(job: ServerJob, generators: Snapshot, commission: Omit<Commission, "start">): Promise<Source> {
  const depth = commission.depths[commission.depths.length - 1];
  const samples = await generate(job, { ...commission, start: snapshotUnder(`${depth}.`, generators) });
  return { ...samples, depth, count: sum(commission.teachers.map(labelCount)) };
}

/** Every exit of the teacher with every exit of the student, weighed by how alike in difficulty their samples are. */
function alignedRelations(job: ServerJob, { states, exits, difficulties }: Source, student: SiteModel): Relation[] {
  const difficultiesOf = (rows: readonly number[]): number[] => rows.map((row) => difficulties[row]);
  const own = observe(job, student.weights, exitsUpTo(job, student.depth), states);
  const [ofTeacher, ofStudent] = [exits, own].map((seen) => leavers(seen.map(({ probabilities }) => probabilities)));
  return ofTeacher.flatMap((rows, at) =>
    affinities(difficultiesOf(rows), ofStudent.map(difficultiesOf)).map((weight, exit) => ({
      exit,
      features: exits[at].features,
      rows,
      weight,
    })),
  );
}

/** Each model teaches the next deeper one. All teach as they were before any was taught. */
async function progressive(job: MergeJob, generators: Snapshot, models: readonly SiteModel[]): Promise<Distilled> {
  const sources: Source[] = [];
  for (const teacher of job.softLabels ? models : models.slice(0, -1)) {
    const depths = exitsUpTo(job, teacher.depth);
    sources.push(await sourceFor(job, generators, { teachers: [teacher], depths, loss: asDifficultAsAsked }));
  }
  const [taught, total] = [[models[0]], sum(models.map(labelCount))];
  for (const [at, student] of models.slice(1).entries()) {
    const { states, count } = sources[at];
    const relations = alignedRelations(job, sources[at], student);
    const strength = Math.min(1, count / (total - count));
    taught.push({ ...student, weights: await teachRelations(job, student.weights, { states, relations, strength }) });
  }
  return { weights: averaged(taught).weights, sources };
}

function meanLoss({ exits, classes }: Source): number {
  const labels = { rows: allRows(classes.length), values: Float64Array.from(classes) };
  const losses = pointLosses(exits[0].probabilities, labels, "classification");
  return sum([...losses]) / losses.length;
}

function stacked(matrices: readonly DenseMatrix[]): DenseMatrix {
  const [{ rows, columns }] = matrices;
  const values = new Float32Array(matrices.length * rows * columns);
  for (const [at, matrix] of matrices.entries()) values.set(matrix.values, at * rows * columns);
  return { rows: matrices.length * rows, columns, values };
}

/** The models that have an exit teach that exit of their mean together. */
async function parallel(job: MergeJob, generators: Snapshot, models: readonly SiteModel[]): Promise<Distilled> {
  const [mean, sources]: [SiteModel, Source[]] = [averaged(models), []];
  for (const depth of exitsUpTo(job, mean.depth)) {
    const [teachers, easier] = [models.filter((model) => model.depth >= depth), sources.at(-1)];
    const loss = easier ? harderThan(meanLoss(easier)) : asDifficultAsAsked;
    sources.push(await sourceFor(job, generators, { teachers, depths: [depth], loss }));
  }
  const features = stacked(sources.map(({ exits }) => exits[0].features));
  const relations = sources.map(({ states: { rows } }, exit) => ({
    exit,
    features,
    rows: Array.from(allRows(rows), (row) => exit * rows + row),
    weight: 1 / sources.length,
  }));
  const states = stacked(sources.map((source) => source.states));
  return { weights: await teachRelations(job, mean.weights, { states, relations, strength: 1 }), sources };
}

/** A head that none of the sites has keeps its weights. With sites of one depth there is nothing to distil. */
export async function mergeModels(
  job: MergeJob,
  before: ServerState,
  sites: readonly SiteModel[],
): Promise<ServerState> {
  const isPlain = job.method === "average" || sites.every(({ depth }) => depth === sites[0].depth);
  if (isPlain) return { ...before, weights: new Map([...before.weights, ...averaged(sites).weights]) };

  const models = averagedByDepth(sites);
  const distil = job.method === "darkdistill" ? progressive : parallel;
  const { weights, sources } = await distil(job, before.generators, models);
  const unshared = exitsUpTo(job, models[models.length - 1].depth).filter((depth) => depth > models[0].depth);
  const answers = sources.map(({ states, exits, count }) => ({
    states,
    probabilities: exits[exits.length - 1].probabilities,
    weight: count / sum(sources.map((source) => source.count)),
  }));
  const taught = job.softLabels ? await teachAnswers(job, weights, unshared, answers) : weights;
  const generators = sources.flatMap(({ depth, generator }) => [...withPrefix(`${depth}.`, generator)]);
  return {
    weights: new Map([...before.weights, ...taught]),
    generators: new Map([...before.generators, ...generators]),
  };
}
