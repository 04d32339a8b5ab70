import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import { CliError, UsageError } from "../errors.ts";
import { render } from "./style.ts";

export function canAsk(): boolean {
  return process.stdin.isTTY === true && process.stderr.isTTY === true;
}

/** With `secret`, what is typed is not shown. */
export async function ask(question: string, { secret = false }: { secret?: boolean } = {}): Promise<string> {
  const prompt = `${render(question, false)} `;
  const output = secret ? new Writable({ write: (_chunk, _encoding, done) => done() }) : process.stderr;
  const lines = createInterface({ input: process.stdin, output, terminal: true });
  if (secret) process.stderr.write(prompt);
  try {
    const closed = new Promise<undefined>((resolve) => lines.once("close", () => resolve(undefined)));
    const answer = await Promise.race([lines.question(prompt).catch(() => undefined), closed]);
    if (secret || answer === undefined) process.stderr.write("\n");
    if (answer === undefined) throw new CliError("declined", "Nothing was changed.");
    return answer.trim();
  } finally {
    lines.close();
  }
}

/** Returns only if the user agrees, here or with `--yes`. */
export async function confirm(question: string, yes: boolean | undefined): Promise<void> {
  if (yes) return;
  if (!canAsk()) throw new UsageError(`${question} There is no terminal to ask on: add --yes to go ahead.`);
  if (!/^y(es)?$/i.test(await ask(`${question} [y/N]`))) throw new CliError("declined", "Nothing was changed.");
}
