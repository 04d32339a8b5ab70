import { randomHex } from "@stepwell/sdk/wire";
import type { Launcher } from "@stepwell/step-runner/executor";
import { Masker } from "@stepwell/step-runner/supervisor/masking";

export interface VariableOptions {
  /** The environment's variables. They are in `process.env` until the engine is closed, and are masked as on a server. */
  variables?: Record<string, string>;
  /** The names of the variables that are not secret. */
  plain?: string[];
}

/** Puts the variables in `process.env`, and returns the function that restores the old values. */
export function setVariables({ variables = {}, plain = [] }: VariableOptions): () => void {
  const unset = plain.find((name) => !Object.hasOwn(variables, name));
  if (unset !== undefined) throw new Error(`plain names ${unset}, which is not among variables. Give its value too.`);
  const before = Object.keys(variables).map((name) => [name, process.env[name]] as const);
  Object.assign(process.env, variables);
  return () => {
    for (const [name, value] of before.splice(0)) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  };
}

/** Masks what executions report, as a runner does. */
export function withMasking(inner: Launcher, { variables = {}, plain = [] }: VariableOptions): Launcher {
  const masker = new Masker({ variables: Object.entries(variables), plain, errorKey: randomHex(32) });
  return (open, send, askForCredit) => {
    const launched = inner(open, (report) => send(masker.report(report, open.task.type)), askForCredit);
    return { ...launched, feed: (entries) => launched.feed(entries.map((entry) => masker.unmask(entry))) };
  };
}
