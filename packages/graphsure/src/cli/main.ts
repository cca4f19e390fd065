#!/usr/bin/env node
import { InputError } from "@graphsure/core";
import { CommanderError } from "commander";
import { withoutPasswords } from "./passwords.ts";
import { createProgram } from "./program.ts";

const EXIT = { done: 0, other: 1, badInput: 2 } as const;

function exitStatusFor(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (!(error instanceof Error)) throw error;
  const explained = error instanceof InputError || ["DivergenceError", "QueueError"].includes(error.name);
  console.error(`error: ${explained ? error.message : error.stack}`);
  return error instanceof InputError ? EXIT.badInput : EXIT.other;
}

// A reader that has seen enough, as `head` does, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") console.error(`error: Cannot write to standard output: ${error.message}`);
  process.exit(error.code === "EPIPE" ? EXIT.done : EXIT.other);
});

process.exitCode = await createProgram()
  .parseAsync(withoutPasswords(process.argv))
  .then(() => EXIT.done, exitStatusFor);
