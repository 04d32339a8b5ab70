import { derive, messageOf, type RunnerStatus, type Scope, type Timers } from "@stepwell/sdk/wire";
import { askStatus } from "./ask-status.ts";
import type { Directory, Fleet } from "./directory.ts";
import { FleetLink, type LinkRoute } from "./fleet-link.ts";
import { type FleetMember, LoadBalancer } from "./load-balancer.ts";
import { PooledConnection } from "./pooled-connection.ts";
import type { PlacementRequest, Runners } from "./runners.ts";
import type { FleetHome } from "./transport.ts";

const HEALTH_TIMEOUT_MS = 3_000;

/** One runner, as the operator sees it. It has a `status` if it answered, and otherwise an `error`. */
export interface RunnerHealth {
  /** The runner's URL, or the name that the home gave it. */
  name: string;
  status?: RunnerStatus;
  error?: string;
}

export interface FleetRunners extends Runners {
  /** Asks every runner of a fleet now. Where each tenant has runners of its own, `tenant` says whose. */
  health(fleet: Fleet, tenant?: string): Promise<RunnerHealth[]>;
  /** Closes the shared sockets. Executions go on, and can be attached again. */
  close(): void;
}

/** Sends each tenant's work to its own fleet, and to no other. */
export function createRunners(directory: Directory, home: FleetHome, timers?: Timers): FleetRunners {
  const balancer = new LoadBalancer(home.shareSockets);
  const shared = new Map<string, PooledConnection>();
  const byActor = new WeakMap<object, Map<string, PooledConnection>>();
  const httpMembers = new WeakMap<Fleet, FleetMember[]>();

  function membersOf(fleet: Fleet, tenant: string): FleetMember[] {
    if (fleet.kind !== "http") {
      return home.runnersOf(fleet, tenant).map((runner) => ({ ...runner, id: `${fleet.id}/${runner.name}` }));
    }
    const members =
      httpMembers.get(fleet) ??
      fleet.runners.map(({ url, machines }) => ({
        // A run stores the id and may show it, so the id must not reveal the URL.
        id: `${fleet.id}/${derive(url).slice(0, 12)}`,
        name: url,
        secret: fleet.secret,
        machines,
        transport: home.transportTo(url),
      }));
    httpMembers.set(fleet, members);
    return members;
  }

  async function choose(fleet: Fleet, { scope, version, machine, avoid }: PlacementRequest): Promise<FleetMember> {
    const pool = membersOf(fleet, scope.tenant).filter((member) => takes(member, machine));
    const [first] = pool;
    if (!first) {
      const work = machine === undefined ? "work that names no machine" : `the machine ${JSON.stringify(machine)}`;
      throw new Error(`The fleet "${fleet.id}" has no runner for ${work}. Ask the operator to add one.`);
    }
    // With a single runner there is no choice to make, so the status request is skipped.
    if (pool.length === 1) return first;
    const ordered = fleet.kind === "http" ? byAffinity(pool, `${scope.tenant}/${version}`) : pool;
    return balancer.choose(ordered, version, avoid).catch((error: unknown) => {
      throw new Error(
        `None of the ${pool.length} runners of the fleet "${fleet.id}" can take the run. The first: ${messageOf(error)}`,
      );
    });
  }

  function find(fleet: Fleet, { tenant }: Scope, id: string): FleetMember {
    const member = membersOf(fleet, tenant).find((candidate) => candidate.id === id);
    if (!member) throw new Error(`The runner is no longer part of the tenant's fleet, "${fleet.id}".`);
    return member;
  }

  function routeTo(fleet: Fleet, member: FleetMember, actor: object): LinkRoute {
    const explain = (reason: string): string => `A runner of the fleet "${fleet.id}" cannot be reached. ${reason}`;
    if (home.shareSockets) return { connection: connectionIn(shared, member), exclusive: false, explain };
    const own = byActor.get(actor) ?? new Map();
    byActor.set(actor, own);
    return { connection: connectionIn(own, member).retain(), exclusive: true, explain };
  }

  function connectionIn(pool: Map<string, PooledConnection>, member: FleetMember): PooledConnection {
    const known = pool.get(member.id);
    if (known?.secret === member.secret) return known;
    known?.fail("The fleet's secret changed.");
    return new PooledConnection(pool, member, (reason) => balancer.failed(member.id, reason), timers);
  }

  return {
    async place(request) {
      const { workload, fleet, publicUrl } = await directory.assignment(request.scope, request.version);
      const { id } = await choose(fleet, request);
      return { runner: id, workload, publicUrl };
    },

    link(scope, runner, executionId, listener, actor) {
      const link = new FleetLink(scope.tenant, executionId, listener);
      directory
        .fleetOf(scope.tenant)
        .then((fleet) => link.connect(routeTo(fleet, find(fleet, scope, runner), actor ?? link)))
        .catch((error: unknown) => link.fail(messageOf(error)));
      return link;
    },

    health: (fleet, tenant = "") =>
      Promise.all(
        membersOf(fleet, tenant).map((member) =>
          askStatus(member, member.startMs ?? HEALTH_TIMEOUT_MS).then(
            (status) => ({ name: member.name, status }),
            (error: unknown) => ({ name: member.name, error: messageOf(error) }),
          ),
        ),
      ),

    close() {
      for (const connection of [...shared.values()]) connection.fail("The server is stopping.");
    },
  };
}

function takes({ machines }: FleetMember, machine: string | undefined): boolean {
  if (machines === "any") return true;
  return machine === undefined ? !machines?.length : (machines?.includes(machine) ?? false);
}

/** Rendezvous hashing: every server tries the runners for one version in the same order, and so finds it warm. */
function byAffinity(pool: FleetMember[], key: string): FleetMember[] {
  return pool
    .map((member) => ({ member, weight: derive(key, member.id) }))
    .sort((a, b) => (a.weight < b.weight ? -1 : 1))
    .map(({ member }) => member);
}
