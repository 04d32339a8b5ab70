// The half of the workerd engine that runs inside workerd. `./start.ts` is the server's half.
import type { DurableObjectNamespace, DurableObjectState } from "@cloudflare/workers-types";
import { actorKinds, type Call, type Services, scopeOf } from "@stepwell/orchestrator";
import { createRunners, type Fetcher, fetchTransport } from "@stepwell/orchestrator/fleets";
import { ActorObject, createCaller, decodeResult, encodeResult } from "@stepwell/orchestrator/hosts/durable-object";
import { secretsEqual } from "@stepwell/sdk/wire";
import { DirectoryCache } from "./directory-cache.ts";
import { CHANGES_HEADER, SECRET_HEADER, type ServerCalls } from "./internal-calls.ts";

interface Env {
  ACTORS: DurableObjectNamespace;
  SERVER: { fetch: Fetcher };
  RUNNER: { fetch: Fetcher };
  INTERNAL_SECRET: string;
  RUNNER_SECRET: string;
}

/** What the Durable Objects of one isolate share. */
interface IsolateState {
  services: Services;
  directory: DirectoryCache;
}

let isolateState: IsolateState | undefined;

export class Actor extends ActorObject {
  constructor(state: DurableObjectState, env: Env) {
    isolateState ??= createIsolateState(env);
    super(state, { kinds: actorKinds, namespace: env.ACTORS, services: isolateState.services, sharesClock: true });
  }
}

export default {
  async fetch(request: Request, env: Env): Promise<Response> {
    if (!secretsEqual(request.headers.get(SECRET_HEADER) ?? "", env.INTERNAL_SECRET)) {
      return new Response(null, { status: 401 });
    }
    const call: Call = await request.json();
    isolateState?.directory.invalidate(scopeOf(call.name).tenant, Number(request.headers.get(CHANGES_HEADER)));
    return new Response(await encodeResult(() => createCaller(env.ACTORS)(call)));
  },
};

function createIsolateState(env: Env): IsolateState {
  const remote = <Name extends keyof ServerCalls>(name: Name): ServerCalls[Name] =>
    (async (...parameters: unknown[]) => {
      const response = await env.SERVER.fetch(`http://server/${name}`, {
        method: "POST",
        headers: { [SECRET_HEADER]: env.INTERNAL_SECRET },
        body: JSON.stringify(parameters),
      });
      return decodeResult(await response.text());
    }) as ServerCalls[Name];

  const transport = fetchTransport((url, init) => env.RUNNER.fetch(url, init));
  const local = [{ name: "local", secret: env.RUNNER_SECRET, machines: "any", transport }] as const;
  const directory = new DirectoryCache({
    assignment: remote("assignment"),
    fleetOf: remote("fleetOf"),
  });
  const services: Services = {
    index: remote("index"),
    // The server reads these lines and writes them to its own log.
    log: (level, message, fields) => console.log(JSON.stringify({ level, message, ...fields })),
    runners: createRunners(directory, {
      shareSockets: false,
      runnersOf: (fleet) => (fleet.kind === "shared" ? local : []),
      transportTo: (url) => fetchTransport((target, init) => fetch(target, init), url),
    }),
  };
  return { services, directory };
}
