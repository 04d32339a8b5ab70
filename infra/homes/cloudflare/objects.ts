import type { DurableObjectNamespace } from "@cloudflare/workers-types";

/** A stub, in the terms of the `Request` and `Response` that the rest of the code is typed with. */
export interface Stub {
  fetch(request: Request | string, init?: RequestInit): Promise<Response>;
}

/** A stub belongs to the request that made it, and one that has thrown may stay broken. So keep none. */
export function objectNamed<Methods = object>(namespace: DurableObjectNamespace, name: string): Stub & Methods {
  return namespace.get(namespace.idFromName(name)) as unknown as Stub & Methods;
}
