export { ActorObject, type ActorObjectOptions } from "./actor-object.ts";
export { createCaller } from "./caller.ts";
