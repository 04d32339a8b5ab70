import { afterAll, beforeAll } from "vitest";
import {
  Api,
  type Ledger,
  startLedger,
  startTestServer,
  type TestServer,
  type TestTenant,
  until,
} from "../harness/index.ts";

export const workflows = new URL("./workflows.fixture.ts", import.meta.url);

/** One server for the enclosing suite, with a tenant that its tests share and a way to get one of their own. */
export function useServer(
  options: Parameters<typeof startTestServer>[0] | (() => Parameters<typeof startTestServer>[0]),
) {
  const setting = {
    server: undefined as unknown as TestServer,
    ledger: undefined as unknown as Ledger,
    shared: undefined as unknown as TestTenant,
    async newTenant() {
      const tenant = await setting.server.createTenant();
      await tenant.deploy(workflows);
      return tenant;
    },
  };
  beforeAll(async () => {
    setting.ledger = await startLedger();
    setting.server = await startTestServer(typeof options === "function" ? options() : options);
    setting.shared = await setting.newTenant();
  });
  afterAll(async () => {
    setting.ledger?.close();
    await setting.server?.close();
  });
  return setting;
}

export async function tokenFor(tenant: TestTenant, grant: object): Promise<Api> {
  return new Api(tenant.url, (await tenant.post("/api/tokens", grant)).token);
}

export async function listed(api: Api, query = ""): Promise<string[]> {
  return (await api.get(`/api/runs?limit=1000&${query}`)).runs.map(({ id }) => id);
}

/** Waits until the index shows these runs as they are. A run's answer can overtake its update. */
export async function indexed(api: Api, ...runs: Array<{ id: string; status: string }>): Promise<void> {
  for (const { id, status } of runs) {
    await until(async () => (await listed(api, `runId=${encodeURIComponent(id)}&status=${status}`)).length > 0);
  }
}
