// Workers' own types are global, and would replace Node's and the DOM's in every package. So the few that we import are
// declared here.
declare module "cloudflare:workers" {
  export function waitUntil(work: Promise<unknown>): void;
  export class DurableObject<Env = unknown> {
    protected ctx: import("@cloudflare/workers-types").DurableObjectState;
    protected env: Env;
    constructor(ctx: import("@cloudflare/workers-types").DurableObjectState, env: Env);
  }
}
