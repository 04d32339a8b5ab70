import { ActorObject, createCaller } from "./durable-object/index.ts";
import { kinds } from "./probe.fixture.ts";

export class Probe extends ActorObject {
  constructor(state: any, env: any) {
    super(state, { kinds, namespace: env.ACTORS, services: { log() {} } as any });
  }
}

export default {
  async fetch(request: Request, env: any) {
    try {
      return Response.json({ result: await createCaller(env.ACTORS)(await request.json()) });
    } catch (cause: any) {
      return Response.json({ error: cause.message });
    }
  },
};
