import { AsyncLocalStorage } from "node:async_hooks";
import { inlineRunners } from "@stepwell/infra/inline-runners";
import type { Runners } from "@stepwell/orchestrator";
import { type Caller, createLauncher, type Launcher } from "@stepwell/step-runner/executor";
import type { World } from "./world.ts";

const callers = new AsyncLocalStorage<Caller>();

/** Two real runners that restart, lose their tenant process, and go stale: cut off, but still at work. */
export function createFleet(world: World, workflows: object) {
  const nextTurn = (fn: () => void) => void world.after(0, fn);
  const launch = createLauncher(async () => workflows, { callers, nextTurn, afterReports: nextTurn });
  const fragile: Launcher = (open, report) => {
    const launched = launch(open, (frame) => {
      report(frame);
      if (open.task.type !== "run" || frame.type !== "start" || frame.spec.kind !== "step" || frame.spec.remote) return;
      if (!world.strikes(0.02)) return;
      launched.close();
      report({ type: "crashed", reason: "It was killed." });
    });
    return launched;
  };
  const runners = [0, 1].map(() => ({
    inner: inlineRunners(fragile, { timers: world }),
    staleUntil: 0,
    cuts: new Set<() => void>(),
  }));

  function disturb() {
    const runner = runners[world.upTo(1)]!;
    world.faults++;
    if (world.random() < 0.5) return runner.inner.close();
    runner.staleUntil = world.time + world.upTo(20_000);
    for (const cut of runner.cuts) cut();
  }

  const reach = (isAlive: () => boolean, onCrash: Set<() => void>): Runners => ({
    async place(request) {
      if (world.strikes(0.02)) throw new Error("No runner answers.");
      const runner = request.avoid === undefined ? world.upTo(1) : 1 - Number(request.avoid);
      return { ...(await runners[0]!.inner.place(request)), runner: String(runner) };
    },
    link(scope, name, id, listener) {
      const runner = runners[Number(name)]!;
      let open = isAlive();
      let wanted = true;
      /** A connection keeps its order, however slow it is. */
      const lane = () => {
        let lastAt = 0;
        return (deliver: () => void) => {
          if (world.strikes(0.01) || world.time < runner.staleUntil) return cut();
          lastAt = Math.max(lastAt, world.time + world.latency());
          world.after(lastAt - world.time, () => open && deliver());
        };
      };
      const [outward, inward] = [lane(), lane()];
      const cut = () => {
        if (!open) return;
        open = false;
        runner.cuts.delete(cut);
        inner.close();
        world.after(world.upTo(50), () => wanted && isAlive() && listener.closed("The connection was cut."));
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
    async step(scope, name, request) {
      const runner = runners[Number(name)]!;
      const travel = async () => {
        await world.pause(world.upTo(10));
        if (world.strikes(0.03) || world.time < runner.staleUntil) throw new Error("The connection was cut.");
      };
      const sent = structuredClone(request);
      await travel();
      const answer = await runner.inner.step(scope, name, sent);
      await travel();
      return answer;
    },
  });
  return { reach, disturb };
}
