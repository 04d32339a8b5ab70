export { actorKinds } from "./actor-kinds.ts";
export * from "./actors/actor.ts";
export { createEngine } from "./create-engine.ts";
export type * from "./engine.ts";
export type * from "./fleets/directory.ts";
export type * from "./fleets/runners.ts";
export type * from "./services.ts";
