import { AsyncLocalStorage } from "node:async_hooks";
import { inlineRunners } from "@stepwell/infra/inline-runners";
import type { Runners } from "@stepwell/orchestrator";
import { type Caller, createLauncher, type Launcher } from "@stepwell/step-runner/executor";
import { ExecutionQueue } from "@stepwell/step-runner/supervisor/scheduling";
import type { Simulator } from "./simulator.ts";

const callers = new AsyncLocalStorage<Caller>();

/** Two real runners, with short queues, that restart, lose their tenant process, and go stale: cut off, but still at work. */
export function createFleet(sim: Simulator, workflows: object) {
  const nextTurn = (fn: () => void) => void sim.after(0, fn);
  const launch = createLauncher(async () => workflows, { callers, nextTurn, afterReports: nextTurn });
  const crashingLauncher: Launcher = (open, report, askForCredit) => {
    const launched = launch(
      open,
      (frame) => {
        report(frame);
        if (frame.type !== "start" || frame.spec.kind !== "step" || frame.spec.remote) return;
        if (!sim.injectsFault(0.02)) return;
        launched.close();
        // A remote step that died alone would spend an attempt, so its process is said to be shared.
        if (open.task.type === "step") report({ type: "crashed", reason: "It was killed.", shared: {} });
        else if (sim.random() < 0.25) report({ type: "unavailable", reason: "It is busy.", rebalancing: true });
        else report({ type: "crashed", reason: "It was killed." });
      },
      askForCredit,
    );
    return launched;
  };
  function queuedLauncher(): Launcher {
    const queue = new ExecutionQueue(crashingLauncher, { capacity: 2 + sim.upTo(8), permitName: "slots", timers: sim });
    return (open, ...rest) =>
      (open.task.type === "run" || open.task.type === "step" ? queue.launch : crashingLauncher)(open, ...rest);
  }
  const runners = [0, 1].map(() => ({
    inner: inlineRunners(queuedLauncher(), { timers: sim }),
    staleUntil: 0,
    cuts: new Set<() => void>(),
  }));

  function injectFault() {
    const runner = runners[sim.upTo(1)]!;
    sim.faults++;
    if (sim.random() < 0.5) return runner.inner.close();
    runner.staleUntil = sim.time + sim.upTo(20_000);
    for (const cut of runner.cuts) cut();
  }

  const connect = (isAlive: () => boolean, onCrash: Set<() => void>): Runners => ({
    async place(request) {
      if (sim.injectsFault(0.02)) throw new Error("No runner answers.");
      const runner = request.avoid === undefined ? sim.upTo(1) : 1 - Number(request.avoid);
      return { ...(await runners[0]!.inner.place(request)), runner: String(runner) };
    },
    link(scope, name, id, listener) {
      const runner = runners[Number(name)]!;
      let open = isAlive();
      let wanted = true;
      /** A connection keeps its order, however slow it is. */
      const channel = () => {
        let lastAt = 0;
        return (deliver: () => void) => {
          if (sim.injectsFault(0.01) || sim.time < runner.staleUntil) return cut();
          lastAt = Math.max(lastAt, sim.time + sim.latency());
          sim.after(lastAt - sim.time, () => open && deliver());
        };
      };
      const [outward, inward] = [channel(), channel()];
      const cut = () => {
        if (!open) return;
        open = false;
        runner.cuts.delete(cut);
        inner.close();
        sim.after(sim.upTo(50), () => wanted && isAlive() && listener.closed("The connection was cut."));
      };
      const inner = runner.inner.link(scope, name, id, {
        receive: (reply) => inward(() => wanted && listener.receive(structuredClone(reply))),
        closed: cut,
      });
      runner.cuts.add(cut);
      onCrash.add(cut);
      return {
        send(command) {
          const sent = structuredClone(command);
          outward(() => inner.send(sent));
        },
        close() {
          wanted = false;
          outward(cut);
        },
      };
    },
  });
  return { connect, injectFault };
}
