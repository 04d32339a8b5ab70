export type { Auth, RunOperation, Trigger } from "./auth.ts";
export { createDurablyHandler, createHandler, type DurablyHandlerOptions, type Handler } from "./create-handler.ts";
export type { DurablyAuth } from "./durably/auth.ts";
export { type EndpointProxyOptions, endpointProxy } from "./endpoint-proxy.ts";
export type { DialectName, HandlerEvent, HandlerOptions, Middleware } from "./options.ts";
