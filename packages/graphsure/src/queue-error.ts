/** Redis or a worker has failed. The message says how, and holds no password. */
export class QueueError extends Error {
  override readonly name: string = "QueueError";
}
