import { derive, messageOf, type RunnerStatus, type Scope, type Timers } from "@stepwell/sdk/wire";
import { Connection } from "./connection.ts";
import type { Directory, Fleet } from "./directory.ts";
import { FleetLink, type LinkRoute } from "./fleet-link.ts";
import { type FleetMember, LoadBalancer } from "./load-balancer.ts";
import type { PlacementRequest, Runners } from "./runners.ts";
import { askStatus, postStep } from "./signed-calls.ts";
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
  const shared = new Map<string, { secret: string; connection: Connection }>();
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

  function routeTo(fleet: Fleet, member: FleetMember): LinkRoute {
    const { id, secret } = member;
    const explain = (reason: string): string => unreachable(fleet, reason);
    if (!home.shareSockets) {
      const connection = new Connection(member, (reason) => balancer.failed(id, reason), timers);
      return { connection, exclusive: true, explain };
    }
    if (shared.get(id)?.secret !== secret) shared.get(id)?.connection.fail("The fleet's secret changed.");
    let connection = shared.get(id)?.connection;
    if (!connection) {
      const failed = (reason: string): void => {
        shared.delete(id);
        balancer.failed(id, reason);
      };
      connection = new Connection(member, failed, timers);
      shared.set(id, { secret, connection });
    }
    return { connection, exclusive: false, explain };
  }

  return {
    async place(request) {
      const { scope, version, runId, forStep } = request;
      const { workload, fleet, publicUrl } = await directory.assignment(scope, version);
      const { id } = await choose(fleet, request);
      const journalUrl = forStep && runId !== undefined ? await directory.journalUrl(scope, runId) : undefined;
      return { runner: id, workload, publicUrl, journalUrl };
    },

    link(scope, runner, executionId, listener) {
      const link = new FleetLink(scope.tenant, executionId, listener);
      directory
        .fleetOf(scope.tenant)
        .then((fleet) => link.connect(routeTo(fleet, find(fleet, scope, runner))))
        .catch((error: unknown) => link.fail(messageOf(error)));
      return link;
    },

    async step(scope, runner, request) {
      const fleet = await directory.fleetOf(scope.tenant);
      return postStep(find(fleet, scope, runner), request).catch((error: unknown) => {
        balancer.failed(runner, messageOf(error));
        throw new Error(unreachable(fleet, messageOf(error)));
      });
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
      for (const { connection } of [...shared.values()]) connection.fail("The server is stopping.");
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

function unreachable(fleet: Fleet, reason: string): string {
  return `A runner of the fleet "${fleet.id}" cannot be reached. ${reason}`;
}
