import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { until } from "./until.ts";

export type Ledger = Awaited<ReturnType<typeof startLedger>>;

/** A record, outside the platform, of what steps really did. Steps write to the ledger with `report`. */
export async function startLedger() {
  const entries: string[] = [];
  const counts = new Map<string, number>();
  const holds = new Map<string, Promise<void>>();
  const count = (name: string) => counts.get(name) ?? 0;

  const server = createServer({ keepAliveTimeout: 0 }, async (request, response) => {
    const name = await text(request).catch(() => undefined);
    if (name === undefined) return;
    const times = count(name) + 1;
    entries.push(name);
    counts.set(name, times);
    await holds.get(name);
    response.setHeader("access-control-allow-origin", "*").end(String(times));
  });
  await once(server.listen({ port: 0, host: "127.0.0.1", backlog: 4096 }), "listening");

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    /** Every report, in the order they came. */
    entries,
    count,
    reached: (name: string, times = 1) =>
      until(() => count(name) >= times).catch(() => {
        throw new Error(`The ledger has ${JSON.stringify(name)} ${count(name)} times, not ${times}`);
      }),
    /** Keeps each step that reports `name` waiting until the returned function is called. */
    hold(name: string): () => void {
      const { promise, resolve } = Promise.withResolvers<void>();
      holds.set(name, promise);
      return resolve;
    },
    close: () => server.close().closeAllConnections(),
  };
}
