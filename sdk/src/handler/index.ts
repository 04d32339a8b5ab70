export { createHandler, type Handler } from "./create-handler.ts";
export { type EndpointProxyOptions, endpointProxy } from "./endpoint-proxy.ts";
export type { Auth, DialectName, HandlerEvent, HandlerOptions, Middleware, RunOperation, Trigger } from "./options.ts";
