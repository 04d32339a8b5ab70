export * from "./api.ts";
export * from "./cli.ts";
export * from "./ledger.ts";
export * from "./processes.ts";
export * from "./server.ts";
export * from "./tenant.ts";
export * from "./tools.ts";
export * from "./until.ts";
