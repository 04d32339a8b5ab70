import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { createInterface } from "node:readline";
import { spawnCli } from "./cli.ts";
import type { TestServer } from "./server.ts";

/** A new tenant on a runner of its own, behind a proxy that counts every byte and can cut every connection. */
export async function startProxiedFleet(server: TestServer) {
  const secret = "a-secret-for-the-proxied-fleet-0123456789";
  const runner = spawnCli(["runner", "--json"], {
    env: { PORT: "0", HOST: "127.0.0.1", STEPWELL_RUNNER_SECRET: secret, STEPWELL_BUNDLE_ORIGINS: server.url },
  });
  runner.stderr!.resume();
  const [ready] = await once(createInterface({ input: runner.stdout! }), "line");
  const port = Number(new URL(JSON.parse(ready).url).port);

  let bytes = 0;
  const sockets = new Set<Socket>();
  const proxy = createServer({ noDelay: true }, (near) => {
    const far = connect({ port, host: "127.0.0.1", noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ] as const) {
      sockets.add(from);
      from.on("data", (chunk) => (bytes += chunk.length)).pipe(to);
      from.on("error", () => to.destroy()).on("close", () => sockets.delete(from));
    }
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;

  const tenant = await server.createTenant();
  await server.operator.post("/api/fleets", { id: "proxied", secret, target: { kind: "http", runners: [{ url }] } });
  await server.operator.call("PATCH", `/api/tenants/${tenant.tenant}`, { fleet: "proxied" });
  const cut = () => {
    for (const socket of sockets) socket.destroy();
  };
  return {
    tenant,
    bytes: () => bytes,
    cut,
    async close() {
      cut();
      proxy.close();
      runner.kill();
      await once(runner, "exit");
    },
  };
}
