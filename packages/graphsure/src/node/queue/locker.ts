// All that one submitting command keeps in Redis is one hash, so that it expires, or is removed, as a whole:
//   HASH, HASH:N  a parcel's number of chunks, and its chunks
//   starts:JOB    how often a job was begun
//   outcome:JOB   the parcel of its outcome, which is set once
//   done, done:N  the number of finished jobs, and the Nth of them
import type { Redis } from "ioredis";
import { QueueError } from "../../queue-error.ts";
import { hashOf, pack, unpack } from "../jobs/parcel.ts";
import { QUEUE } from "./connect.ts";

/** A locker outlives the last sign of its owner by this long. */
export const LEASE_SECONDS = 600;

const CHUNK_BYTES = 1 << 20;
const CHUNKS_AT_ONCE = 4;

/** A late write must not bring a removed locker back, without its expiry. */
const IF_OPEN = `if redis.call("EXISTS", KEYS[1]) == 0 then return 0 end`;
const OPEN = `redis.call("HSETNX", KEYS[1], "done", 0) redis.call("EXPIRE", KEYS[1], ARGV[1])`;
const WRITE = `${IF_OPEN} redis.call("HSET", KEYS[1], ARGV[1], ARGV[2]) return 1`;
const BEGIN = `${IF_OPEN}
  if redis.call("HEXISTS", KEYS[1], "outcome:" .. ARGV[1]) == 1 then return 0 end
  return redis.call("HINCRBY", KEYS[1], "starts:" .. ARGV[1], 1)`;
const SETTLE = `${IF_OPEN}
  if redis.call("HSETNX", KEYS[1], "outcome:" .. ARGV[1], ARGV[2]) == 0 then return 0 end
  redis.call("HSET", KEYS[1], "done:" .. redis.call("HINCRBY", KEYS[1], "done", 1), ARGV[1])
  return 1`;

function gone(): QueueError {
  return new QueueError(
    "The jobs' data are gone from Redis: it was restarted or emptied, or this command was paused for minutes. Run it again.",
  );
}

function* inGroups(chunks: number): Generator<number[]> {
  for (let first = 0; first < chunks; first += CHUNKS_AT_ONCE)
    yield Array.from({ length: Math.min(CHUNKS_AT_ONCE, chunks - first) }, (_, at) => first + at);
}

export class Locker {
  private readonly redis: Redis;
  private readonly key: string;

  constructor(redis: Redis, id: string) {
    this.redis = redis;
    this.key = `${QUEUE.prefix}:locker:${id}`;
  }

  private async script(lua: string, ...values: (string | number | Buffer)[]): Promise<number> {
    return (await this.redis.eval(lua, 1, this.key, ...values)) as number;
  }

  private async write(field: string, value: number | Buffer): Promise<void> {
    if (!(await this.script(WRITE, field, value))) throw gone();
  }

  async open(): Promise<void> {
    await this.script(OPEN, LEASE_SECONDS);
  }

  async renew(): Promise<void> {
    await this.redis.expire(this.key, LEASE_SECONDS);
  }

  async remove(): Promise<void> {
    await this.redis.unlink(this.key);
  }

  /** Gives the hash of the value's bytes. */
  async put(value: unknown): Promise<string> {
    const bytes = pack(value);
    const [hash, chunks] = [hashOf(bytes), Math.ceil(bytes.length / CHUNK_BYTES)];
    if (await this.redis.hexists(this.key, hash)) return hash;
    const chunk = (at: number): Buffer => bytes.subarray(at * CHUNK_BYTES, (at + 1) * CHUNK_BYTES);
    for (const group of inGroups(chunks)) await Promise.all(group.map((at) => this.write(`${hash}:${at}`, chunk(at))));
    await this.write(hash, chunks);
    return hash;
  }

  async get(hash: string): Promise<unknown> {
    const pieces: Buffer[] = [];
    for (const group of inGroups(Number(await this.redis.hget(this.key, hash)))) {
      const found = await this.redis.hmgetBuffer(this.key, ...group.map((at) => `${hash}:${at}`));
      if (found.includes(null)) throw gone();
      pieces.push(...(found as Buffer[]));
    }
    if (pieces.length === 0) throw gone();
    const bytes = Buffer.concat(pieces);
    if (hashOf(bytes) === hash) return unpack(bytes);
    throw new QueueError("A job's data were changed in Redis: they do not match their hash. Run the command again.");
  }

  /** How often the job has now been begun; 0 if its outcome is there already, or no longer wanted. */
  begin(job: number): Promise<number> {
    return this.script(BEGIN, job);
  }

  async isWanted(job: number): Promise<boolean> {
    const [done, outcome] = await this.redis.hmget(this.key, "done", `outcome:${job}`);
    return done !== null && outcome === null;
  }

  /** Only a job's first outcome counts. Gives whether this was it. */
  async settle(job: number, outcome: string): Promise<boolean> {
    return (await this.script(SETTLE, job, outcome)) === 1;
  }

  /** The job that finished in that place, counting from 1, and its unchecked outcome. */
  async finished(place: number): Promise<readonly [job: number, outcome: unknown] | undefined> {
    const [done, job] = await this.redis.hmget(this.key, "done", `done:${place}`);
    if (done === null) throw gone();
    return job === null
      ? undefined
      : [Number(job), await this.get(`${await this.redis.hget(this.key, `outcome:${job}`)}`)];
  }
}
