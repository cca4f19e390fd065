// The flag --queue, and the command that serves it.
import { type Command, Option } from "commander";
import { parseAddress } from "../node/queue/address.ts";
import { number, withRunningFlags } from "./flags.ts";
import { withPassword } from "./passwords.ts";

/** The hidden command that a worker starts, to compute in. */
const JOB_PROCESS = "job-process";

function queueOption(description: string): Option {
  return new Option("--queue <url>", description).argParser(withPassword);
}

/** Redis is tried before any data are read, and a signal takes the command's jobs out of it. */
async function beforeSubmitting(command: Command): Promise<void> {
  const { queue } = command.opts();
  if (queue === undefined) return;
  const address = parseAddress(queue);
  (await (await import("../node/queue/connect.ts")).connect(address)).disconnect();
  const { withdrawAll } = await import("../node/queue/submit.ts");
  for (const signal of ["SIGINT", "SIGTERM"])
    process.once(signal, () => withdrawAll().then(() => process.kill(process.pid, signal)));
}

/** `what` is that which the workers do. */
export function withQueueFlag(command: Command, what: string): Command {
  return command
    .optionsGroup("Many machines:")
    .addOption(queueOption(`${what} on the workers at this Redis, such as redis://host:6379`))
    .hook("preAction", beforeSubmitting);
}

export function addWorker(program: Command): void {
  const command = program
    .command("worker")
    .summary("take jobs from a queue in Redis")
    .description(
      "Take benchmark runs, trials, networks of ensembles and shards of prediction from a queue, one at a time. On Ctrl-C or SIGTERM it finishes its job and stops; on a second one it leaves the job to another worker.",
    )
    .optionsGroup("Queue:")
    .addOption(
      queueOption("redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS").makeOptionMandatory(),
    )
    .option("--lock-seconds <n>", "if this worker is silent for so long, another takes its job (default: 10)", number);
  withRunningFlags(command)
    .addHelpText("after", "\nThe password can also be in GRAPHSURE_QUEUE_PASSWORD.")
    .action(async (flags) => (await import("./worker.ts")).runWorker(flags, [process.argv[1], JOB_PROCESS]));
  program.command(JOB_PROCESS, { hidden: true }).action(async () => {
    (await import("../node/queue/serve-orders.ts")).serveOrders();
  });
}
