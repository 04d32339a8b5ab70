export * from "./actors/actor.ts";
export { Records } from "./actors/records.ts";
export { scopeOf } from "./contracts/actor-addresses.ts";
export type * from "./contracts/engine.ts";
export { actorKinds } from "./engine/actor-kinds.ts";
export { createEngine } from "./engine/create-engine.ts";
export type * from "./fleets/directory.ts";
export type * from "./fleets/runners.ts";
