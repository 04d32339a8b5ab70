import { setTimeout as sleep } from "node:timers/promises";
import { signal, type TestServer, until } from "../harness/index.ts";

export interface Fault {
  name: string;
  strike(): Promise<unknown>;
}

interface Targets {
  server: TestServer;
  cutConnections(): void;
  random(): number;
  longestFreezeMs: number;
}

/** Each fault hits only processes and connections of this server, and is over when `strike` resolves. */
export function faultsFor({ server, cutConnections, random, longestFreezeMs }: Targets): Fault[] {
  const victims: Record<string, () => number | undefined> = {
    "a tenant process": () => {
      const { tenants } = server.pids();
      return tenants[Math.floor(random() * tenants.length)];
    },
    "the runner": () => server.pids().runner,
    ...(server.engine === "workerd" && { workerd: () => server.pids().workerd }),
  };

  async function freeze(pid: number): Promise<void> {
    signal(pid, "SIGSTOP");
    // Mostly brief, and now and then long enough to be taken for dead.
    await sleep(100 + random() ** 4 * longestFreezeMs);
    signal(pid, "SIGCONT");
  }

  return [
    ...Object.entries(victims).flatMap(([name, find]) => [
      { name: `kill -9 ${name}`, strike: async () => signal(await until(find), "SIGKILL") },
      { name: `SIGSTOP ${name}`, strike: async () => freeze(await until(find)) },
    ]),
    { name: "SIGSTOP the server", strike: () => freeze(server.pids().server) },
    { name: "kill -9 the server", strike: () => server.stop("SIGKILL").then(() => server.start()) },
    { name: "kill -9 everything", strike: () => server.restart() },
    { name: "cut the connections to a remote runner", strike: async () => cutConnections() },
  ];
}

/** Numbers in [0, 1) that the seed fixes. */
export function seededRandom(seed: number): () => number {
  let state = BigInt(seed);
  return () => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return Number(state >> 32n) / 2 ** 32;
  };
}
