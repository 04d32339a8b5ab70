import { test } from "vitest";
import { engines, type ServerPids, signal, startLedger, startTestServer, stillAlive, until } from "../harness/index.ts";

const victims: Record<string, (pids: ServerPids) => Array<number | undefined>> = {
  "the tenant process": ({ tenants }) => tenants,
  "the runner": ({ runner }) => [runner],
  workerd: ({ workerd }) => [workerd],
  everything: ({ all }) => all,
};

test.concurrent.for(engines)(
  "on %s, runs finish unaided after kill -9 of any process, mid-step or mid-sleep, and repeat no recorded step",
  { timeout: 300_000 },
  async (engine, { expect, onTestFinished }) => {
    const [server, ledger] = await Promise.all([startTestServer({ engine }), startLedger()]);
    onTestFinished(() => server.close().then(ledger.close));
    const tenant = await server.createTenant();
    await tenant.deploy(new URL("./workflows.fixture.ts", import.meta.url));
    const counts = (tag: string) => ["a", "b", "c"].map((step) => ledger.count(`${tag}:${step}`));

    for (const [victim, pick] of Object.entries(victims)) {
      if (victim === "workerd" && engine !== "workerd") continue;
      const [working, sleeping] = [`${victim} working`, `${victim} sleeping`];
      const release = ledger.hold(`${working}:b`);
      const midStep = await tenant.trigger("chain", { ledger: ledger.url, tag: working });
      await ledger.reached(`${working}:b`);
      const doomed = pick(server.pids()) as number[];
      const midSleep = await tenant.trigger("chain", { ledger: ledger.url, tag: sleeping, sleepMs: 2000 });
      const { waitingOn } = await tenant.reaches(
        midSleep.id,
        (run) => run.waitingOn?.type === "sleep" || run.steps.started > 2,
      );

      for (const pid of doomed) signal(pid, "SIGKILL");
      // A machine that stalls for the whole sleep may catch the last step before it is recorded.
      const wasAsleep = Date.now() < (waitingOn?.until ?? 0);
      await until(() => stillAlive(doomed).length === 0);
      if (victim === "everything") await server.start();
      release();

      // Watched from outside, since reading a run would wake it.
      await Promise.all([ledger.reached(`${working}:c`), ledger.reached(`${sleeping}:c`)]);
      const [worked, slept] = await Promise.all([tenant.ended(midStep.id), tenant.ended(midSleep.id)]);
      expect(slept.output, victim).toBe("a1 b1 c1");
      expect(counts(sleeping), victim).toEqual([1, 1, wasAsleep ? 1 : expect.any(Number)]);
      // A step that was alone in a process that died may be the cause. Any other fault spends no attempt.
      expect(worked.output, victim).toMatch(victim === "the tenant process" ? /^a1 b[12] c1$/ : /^a1 b1 c1$/);
      // The step outlives workerd, and its result is collected.
      expect(counts(working), victim).toEqual([1, victim === "workerd" ? 1 : 2, 1]);
    }
  },
);
