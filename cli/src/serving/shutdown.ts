import type { Server } from "@stepwell/infra/machine";
import { messageOf } from "@stepwell/sdk/wire";
import type { Terminal } from "../terminal/terminal.ts";

/** Keeps a server running when the reader of its standard output has gone. */
export function surviveClosedStdout(): void {
  process.stdout.removeAllListeners("error").on("error", () => {});
}

/** Closes the server and exits on a signal, also during start-up. A second Ctrl-C exits at once. */
export function closeOnSignal(
  starting: Promise<Server>,
  terminal: Terminal,
  options?: { drainMs: number },
): AbortSignal {
  const stopping = new AbortController();
  let stoppedAt = 0;
  surviveClosedStdout();

  async function stop(signal: NodeJS.Signals): Promise<void> {
    if (stopping.signal.aborted) {
      // Under `npm start` one Ctrl-C arrives twice: from the terminal, and passed on by npm.
      if (signal === "SIGINT" && Date.now() - stoppedAt > 500) process.exit(130);
      return;
    }
    stoppedAt = Date.now();
    stopping.abort();
    terminal.status("Stopping. Runs go on at the next start");
    try {
      await (await starting).close(options);
    } catch (error) {
      terminal.note(messageOf(error));
      process.exitCode = 1;
    }
    terminal.status(undefined);
    process.exit();
  }

  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, stop);
  return stopping.signal;
}
