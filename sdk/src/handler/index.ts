export { createDurablyHandler, createHandler, type DurablyHandlerOptions, type Handler } from "./create-handler.ts";
export type { DurablyAuth } from "./durably/auth.ts";
export { type EndpointProxyOptions, endpointProxy } from "./endpoint-proxy.ts";
export type { Auth, DialectName, HandlerEvent, HandlerOptions, Middleware, RunOperation, Trigger } from "./options.ts";
