import type { Assignment, Link, LinkListener, Runners } from "@stepwell/orchestrator";
import { type Command, type JournalPage, reply, type Scope, stepProgress, type Timers } from "@stepwell/sdk/wire";
import type { Launcher } from "@stepwell/step-runner/executor";
import { Executions, RemoteStepRegistry } from "@stepwell/step-runner/service";

export interface InlineOptions {
  /** Where the URLs of wait tokens point, unless there is an `assignment`. */
  publicUrl?: string;
  /** Gives a version's workload. By default it has no bundle and no variables. */
  assignment?(scope: Scope, version: string): Promise<Omit<Assignment, "fleet">>;
  /** Reads a journal too long to go with a step, as `Engine.journal` does. Without it there is no `journalUrl`. */
  journal?(ref: { scope: Scope; runId: string }, page: { cursor?: string }): Promise<JournalPage>;
  timers?: Timers;
}

export interface InlineRunners extends Runners {
  /** Ends every execution and step, as if the runner had restarted. The runners stay usable. */
  close(): void;
}

const RUNNER = "inline";

/** Runs workflows in the orchestrator's own process: in a browser, a test or a single Worker. There is no wall. */
export function inlineRunners(launcher: Launcher, options: InlineOptions = {}): InlineRunners {
  const { publicUrl = "http://localhost", assignment, journal, timers } = options;
  const executions = new Executions(launcher, timers);
  const steps = new RemoteStepRegistry(launcher, readJournal, timers);
  const disconnects = new Set<() => void>();

  async function readJournal(url: string, cursor: string | undefined): Promise<JournalPage> {
    if (!journal) throw new Error("Nothing here serves journals.");
    const [tenant = "", environment = "", runId = ""] = url.split("/").slice(1).map(decodeURIComponent);
    return journal({ scope: { tenant, environment }, runId }, { cursor });
  }

  function link(listener: LinkListener): Link {
    let open = true;
    const session = executions.connect((replies) => {
      for (const frame of replies) {
        // Validated like a remote runner's frames, so that workflows behave here as they will there.
        const parsed = reply.safeParse(frame);
        if (!parsed.success) disconnect("The runner sent a frame that breaks the protocol.");
        else if (open) listener.receive(parsed.data);
      }
    });
    const close = (): void => {
      open = false;
      disconnects.delete(disconnect);
      queueMicrotask(() => session.end());
    };
    const disconnect = (reason = "The runner stopped."): void => {
      if (!open) return;
      close();
      listener.closed(reason);
    };
    disconnects.add(disconnect);
    return {
      send(command: Command) {
        if (open) queueMicrotask(() => session.receive(command));
      },
      close,
    };
  }

  return {
    async place({ scope, version, runId, forStep }) {
      const assigned = (await assignment?.(scope, version)) ?? {
        workload: { scope, version, variables: [] },
        publicUrl,
      };
      const journalUrl =
        journal && forStep && runId !== undefined
          ? [RUNNER, scope.tenant, scope.environment, runId].map(encodeURIComponent).join("/")
          : undefined;
      return { runner: RUNNER, workload: assigned.workload, publicUrl: assigned.publicUrl, journalUrl };
    },
    link: (_scope, _runner, _executionId, listener) => link(listener),
    async step(_scope, _runner, request) {
      if (!request.follow) throw new TypeError("The engine follows the steps that it sends out.");
      return stepProgress.parse(await steps.follow(request, request.follow));
    },
    close() {
      executions.close();
      steps.close();
      for (const disconnect of [...disconnects]) disconnect();
    },
  };
}
