import type { DurableObjectNamespace } from "@cloudflare/workers-types";
import type { Directory, Fleet } from "@stepwell/orchestrator";
import {
  createRunners,
  type Fetcher,
  type FleetHome,
  fetchTransport,
  type RunnerAddress,
  type RunnerHealth,
} from "@stepwell/orchestrator/fleets";
import { derive } from "@stepwell/sdk/wire";
import { RUNNER_ID_HEADER, RUNNER_IDS } from "../worker/runner-ids.ts";
import type { Env } from "./env.ts";
import { containerSecret, type RunnerContainer } from "./runner-container.ts";
import { getStub } from "./workers-runtime.ts";

type BoundFleet = Exclude<Fleet, { kind: "http" }>;

interface ContainerAddress extends RunnerAddress {
  isAwake(): Promise<boolean>;
}

/** The container namespace of the shared fleet. */
const SHARED_BINDING = "RUNNERS";

/** In a binding's name: `RUNNERS_ON_STANDARD_4` is the pool of `RUNNERS` for the machine `standard-4`. */
const POOL_SEPARATOR = "_ON_";

/** `@cloudflare/containers` waits 20 s for an instance and its port. */
const START_MS = 30_000;

/** Finds the runners of the fleets that are bindings of this Worker. */
export function fleetHome(env: Env): FleetHome {
  return {
    shareSockets: false,
    transportTo: (url) => fetchTransport((target, init) => fetch(target, init), url),
    runnersOf: (fleet, tenant) => (fleet.kind === "service" ? workersOf(env, fleet) : containersOf(env, fleet, tenant)),
  };
}

/** The health of a fleet's runners. Sleeping containers are left out, because a request would start them. */
export async function fleetHealth(env: Env, directory: Directory, fleet: Fleet, tenant = ""): Promise<RunnerHealth[]> {
  const home = fleetHome(env);
  if (fleet.kind === "shared" || fleet.kind === "containers") {
    const containers = tenant ? containersOf(env, fleet, tenant) : [];
    const awake = await Promise.all(containers.map((container) => container.isAwake()));
    home.runnersOf = () => containers.filter((_, index) => awake[index]);
  }
  return createRunners(directory, home).health(fleet, tenant);
}

/** Every container that the tenant may have. Dispatch fills them in this order, so they start only as load asks. */
function containersOf(env: Env, fleet: BoundFleet, tenant: string): ContainerAddress[] {
  const { binding, secret } = fleet.kind === "shared" ? { binding: SHARED_BINDING, secret: "" } : fleet;
  const ids = Array.from({ length: Number(env.STEPWELL_CONTAINERS_PER_TENANT) || 8 }, (_, id) => id);
  // A container cannot change its secret, so a fleet with a new secret gets new containers.
  const generation = derive(fleet.id, secret).slice(0, 12);
  return poolsOf(env, binding).flatMap(({ namespace, machine }) =>
    ids.map((id) => {
      const objectName = `${tenant}/${id}/${generation}`;
      const stub = (): ReturnType<typeof getStub<Pick<RunnerContainer, "isAwake">>> => getStub(namespace, objectName);
      return {
        name: `${tenant}/${machine ?? "default"}/${id}`,
        secret: containerSecret(String(env.STEPWELL_MASTER_SECRET), namespace.idFromName(objectName).toString()),
        machines: machine === undefined ? [] : [machine],
        startMs: START_MS,
        transport: fetchTransport((url, init) => stub().fetch(url, init)),
        isAwake: async () => stub().isAwake(),
      };
    }),
  );
}

function poolsOf(env: Env, binding: string): Array<{ namespace: DurableObjectNamespace; machine?: string }> {
  const prefix = binding + POOL_SEPARATOR;
  return Object.entries(env).flatMap(([name, namespace]) => {
    if (!hasMethod<DurableObjectNamespace>(namespace, "idFromName")) return [];
    if (name === binding) return [{ namespace }];
    if (!name.startsWith(prefix)) return [];
    return [{ namespace, machine: name.slice(prefix.length).toLowerCase().replaceAll("_", "-") }];
  });
}

function workersOf(env: Env, { binding, secret }: Extract<Fleet, { binding: string }>): RunnerAddress[] {
  const service = env[binding];
  if (!hasMethod<{ fetch: Fetcher }>(service, "fetch")) return [];
  return RUNNER_IDS.map((id) => ({
    name: `${binding}/${id}`,
    secret,
    machines: "any",
    transport: fetchTransport((url, init) => {
      const headers = new Headers(init.headers);
      headers.set(RUNNER_ID_HEADER, id);
      return service.fetch(url, { ...init, headers });
    }),
  }));
}

function hasMethod<Binding>(value: unknown, method: keyof Binding & string): value is Binding {
  return typeof value === "object" && value !== null && method in value;
}
