import type { Scope } from "@stepwell/sdk/wire";

/** Kinds are stored in addresses. `slots` is the concurrency coordinator. */
export type ActorKind = "run" | "slots" | "throttle" | "debounce" | "events" | "schedules" | "inspector" | "announcer";

/** An actor's `name` starts with the tenant and environment, whose slugs hold no slash, so names cannot collide. */
export interface Address<K extends ActorKind = ActorKind> {
  kind: K;
  name: string;
}

export type FlowKind = "slots" | "throttle" | "debounce";
export type FlowAddress = Address<FlowKind>;

export function runAddress({ tenant, environment }: Scope, runId: string): Address<"run"> {
  return { kind: "run", name: `${tenant}/${environment}/${runId}` };
}

/** The coordinator of one flow-control key. Keys are per workflow, across versions. */
export function flowAddress<K extends FlowKind>(kind: K, scope: Scope, workflowId: string, key: string): Address<K> {
  return { kind, name: `${scope.tenant}/${scope.environment}/${JSON.stringify([workflowId, key])}` };
}

/** An actor of which each environment has exactly one. */
export function environmentAddress<K extends ActorKind>(kind: K, { tenant, environment }: Scope): Address<K> {
  return { kind, name: `${tenant}/${environment}` };
}

export function runIdOf(actorName: string): string {
  return actorName.split("/").slice(2).join("/");
}

export function scopeOf(actorName: string): Scope {
  const [tenant = "", environment = ""] = actorName.split("/", 2);
  return { tenant, environment };
}
