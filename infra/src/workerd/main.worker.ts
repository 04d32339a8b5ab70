import type { DurableObjectNamespace, DurableObjectState } from "@cloudflare/workers-types";
import type { Call, Services } from "@stepwell/orchestrator";
import { actorKinds } from "@stepwell/orchestrator";
import { createRunners, type Fetcher, fetchTransport } from "@stepwell/orchestrator/fleets";
import { ActorObject, createCaller } from "@stepwell/orchestrator/hosts/durable-object";
import { secretsEqual } from "@stepwell/sdk/wire";
import { answerOf, resultOf, SECRET_HEADER, type ServerCalls } from "./internal-calls.ts";

interface Env {
  ACTORS: DurableObjectNamespace;
  SERVER: { fetch: Fetcher };
  RUNNER: { fetch: Fetcher };
  INTERNAL_SECRET: string;
  RUNNER_SECRET: string;
}

let services: Services | undefined;

export class Actor extends ActorObject {
  constructor(state: DurableObjectState, env: Env) {
    services ??= createServices(env);
    super(state, { kinds: actorKinds, namespace: env.ACTORS, services });
  }
}

export default {
  async fetch(request: Request, env: Env): Promise<Response> {
    if (!secretsEqual(request.headers.get(SECRET_HEADER) ?? "", env.INTERNAL_SECRET)) {
      return new Response(null, { status: 401 });
    }
    const call: Call = await request.json();
    return new Response(await answerOf(() => createCaller(env.ACTORS)(call)));
  },
};

function createServices(env: Env): Services {
  const remote = <Name extends keyof ServerCalls>(name: Name): ServerCalls[Name] =>
    (async (...parameters: unknown[]) => {
      const response = await env.SERVER.fetch(`http://server/${name}`, {
        method: "POST",
        headers: { [SECRET_HEADER]: env.INTERNAL_SECRET },
        body: JSON.stringify(parameters),
      });
      return resultOf(await response.text());
    }) as ServerCalls[Name];

  const transport = fetchTransport((url, init) => env.RUNNER.fetch(url, init));
  const local = [{ name: "local", secret: env.RUNNER_SECRET, machines: "any", transport }] as const;
  return {
    index: remote("index"),
    // The server reads these lines and writes them to its own log.
    log: (level, message, fields) => console.log(JSON.stringify({ level, message, ...fields })),
    runners: createRunners(
      { assignment: remote("assignment"), fleetOf: remote("fleetOf"), journalUrl: remote("journalUrl") },
      {
        shareSockets: false,
        runnersOf: (fleet) => (fleet.kind === "shared" ? local : []),
        transportTo: (url) => fetchTransport((target, init) => fetch(target, init), url),
      },
    ),
  };
}
