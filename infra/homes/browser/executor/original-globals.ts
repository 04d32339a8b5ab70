// The build injects these in place of the globals throughout the engine's worker. `./host.ts` wraps the globals for
// workflows, and the engine's own timers, requests and warnings must not be attributed to a workflow.
export const setTimeout: typeof globalThis.setTimeout = globalThis.setTimeout.bind(globalThis);
export const setInterval: typeof globalThis.setInterval = globalThis.setInterval.bind(globalThis);
export const fetch: typeof globalThis.fetch = globalThis.fetch.bind(globalThis);
export const console: Console = { ...globalThis.console };
