import { setTimeout as sleep } from "node:timers/promises";
import type { Run } from "@stepwell/sdk/wire";
import { inFlight } from "../bench/measure.ts";
import {
  type EngineName,
  startLedger,
  startProxiedFleet,
  startTestServer,
  type TestTenant,
  until,
} from "../harness/index.ts";
import { audit, plans } from "./audit.ts";
import { faultsFor, seededRandom } from "./faults.ts";
import type { Entry } from "./workflows.fixture.ts";

export interface ChaosOptions {
  engine: EngineName;
  runs: number;
  faults: number;
  /** It fixes the order of the faults and the mix of the runs. Timing is the machine's. */
  seed: number;
  longestFreezeMs: number;
  say?(line: string): void;
}

export interface ChaosOutcome {
  /** Every broken promise. */
  violations: string[];
  steps: number;
  /** Executions beyond each step's first: retries, and work that a fault cut short. */
  repeats: number;
}

const SETTLE_MS = 240_000;

/** Starts a share of the runs before each fault, lets all of them end unaided, and audits them. */
export async function chaos(options: ChaosOptions): Promise<ChaosOutcome> {
  const { engine, seed, longestFreezeMs, say = () => {} } = options;
  const random = seededRandom(seed);
  const ledger = await startLedger();
  const server = await startTestServer({ engine });
  const fleet = await startProxiedFleet(server);
  try {
    const tenants = [fleet.tenant, await server.createTenant(), await server.createTenant()];
    for (const tenant of tenants) await tenant.deploy(new URL("./workflows.fixture.ts", import.meta.url));
    const workflows = Object.keys(plans);
    const orders = Array.from({ length: options.runs }, (_, i) => {
      const tenant = tenants[Math.floor(random() * tenants.length)]!;
      const input = { ledger: ledger.url, tag: `run-${i}`, key: `${tenant.tenant}-${i % 2}` };
      return { tenant, workflowId: workflows[i % workflows.length]!, runId: input.tag, input };
    });

    const kinds = faultsFor({ server, cutConnections: fleet.cut, random, longestFreezeMs });
    const deck: typeof kinds = [];
    const placed: Array<Promise<string[]>> = [];
    for (let n = 1; n <= options.faults; n++) {
      const heard = ledger.entries.length;
      const share = orders.slice(placed.length, Math.ceil((n * orders.length) / options.faults));
      placed.push(...share.map((order) => sleep(random() * 500).then(() => place(order))));
      // A fault on an idle platform would prove nothing.
      await until(() => ledger.entries.length > heard + share.length / 2, SETTLE_MS);
      await sleep(random() * 300);
      if (deck.length === 0) deck.push(...kinds);
      const [fault] = deck.splice(Math.floor(random() * deck.length), 1);
      say(`fault ${n}: ${fault!.name}`);
      await fault!.strike();
    }
    const violations = (await Promise.all(placed)).flat();

    // The index is asked first, as reading a run would wake it.
    const unlisted = async () => {
      const ended = new Set((await Promise.all(tenants.map(endedInIndex))).flat());
      return orders.map(({ runId }) => runId).filter((id) => !ended.has(id));
    };
    await until(async () => (await unlisted()).length === 0 || (await sleep(250)), SETTLE_MS).catch(async () => {
      violations.push(`the index does not show these as ended: ${await unlisted()}`);
    });
    const runs: Run[] = await inFlight(orders.length, 8, (i) => orders[i]!.tenant.get(`/api/runs/${orders[i]!.runId}`));
    const entries: Entry[] = ledger.entries.map((entry) => JSON.parse(entry));
    const steps = new Set(entries.map(({ tag, step }) => `${tag} ${step}`)).size;
    return { violations: [...violations, ...audit(runs, entries)], steps, repeats: entries.length - steps };
  } finally {
    await Promise.all([fleet.close(), server.close()]);
    ledger.close();
  }
}

/** Triggers a run and sends what it waits for, as a careful client would: again and again, under one key. */
async function place(order: {
  tenant: TestTenant;
  workflowId: string;
  runId: string;
  input: object;
}): Promise<string[]> {
  const { tenant, ...trigger } = order;
  const { runId, workflowId } = trigger;
  const requests: Array<[string, object]> = [["/api/runs", trigger]];
  if (workflowId === "signalled") {
    for (const payload of ["one", "two"]) requests.push([`/api/runs/${runId}/signals`, { name: "word", payload }]);
  }
  if (workflowId === "evented") {
    requests.push(["/api/events", { eventType: "ready", id: runId, payload: { tag: runId, word: "go" } }]);
  }
  for (const [index, [path, body]] of requests.entries()) {
    const headers = { "idempotency-key": `${runId}-${index}` };
    const answer = await until(async () => {
      const answer = await tenant.request("POST", path, { body, headers }).catch(() => undefined);
      return answer?.status === 503 ? undefined : answer;
    }, SETTLE_MS);
    if (answer.status !== 200) return [`${runId}: ${path} answered ${answer.status} ${JSON.stringify(answer.body)}`];
  }
  return [];
}

async function endedInIndex(tenant: TestTenant): Promise<string[]> {
  const ids: string[] = [];
  for (let cursor = ""; ; ) {
    const { status, body } = await tenant.request(
      "GET",
      `/api/runs?status=completed&status=failed&limit=1000${cursor}`,
    );
    if (status !== 200) return ids;
    ids.push(...body.runs.map((run: Run) => run.id));
    if (!body.nextCursor) return ids;
    cursor = `&cursor=${encodeURIComponent(body.nextCursor)}`;
  }
}
