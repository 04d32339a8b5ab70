import type { Assignment, Link, LinkListener, Runners } from "@stepwell/orchestrator";
import { type Command, reply, type Scope, type Timers } from "@stepwell/sdk/wire";
import type { Launcher } from "@stepwell/step-runner/executor";
import { Executions } from "@stepwell/step-runner/service";

export interface InlineOptions {
  /** Where the URLs of wait tokens point, unless there is an `assignment`. */
  publicUrl?: string;
  /** Gives a version's workload. By default it has no bundle and no variables. */
  assignment?(scope: Scope, version: string): Promise<Omit<Assignment, "fleet">>;
  timers?: Timers;
}

export interface InlineRunners extends Runners {
  /** Ends every execution, as if the runner had restarted. The runners stay usable. */
  close(): void;
}

const RUNNER = "inline";

/** Runs workflows in the orchestrator's own process: in a browser, a test or a single Worker. There is no wall. */
export function inlineRunners(launcher: Launcher, options: InlineOptions = {}): InlineRunners {
  const { publicUrl = "http://localhost", assignment, timers } = options;
  const executions = new Executions(launcher, timers);
  const disconnects = new Set<() => void>();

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
    async place({ scope, version }) {
      const assigned = (await assignment?.(scope, version)) ?? {
        workload: { scope, version, variables: [] },
        publicUrl,
      };
      return { runner: RUNNER, workload: assigned.workload, publicUrl: assigned.publicUrl };
    },
    link: (_scope, _runner, _executionId, listener) => link(listener),
    close() {
      executions.close();
      for (const disconnect of [...disconnects]) disconnect();
    },
  };
}
