export { ActorObject, type ActorObjectOptions } from "./actor-object.ts";
export { createCaller, decodeResult, encodeResult } from "./caller.ts";
