export * from "./access.ts";
export * from "./deployments.ts";
export * from "./fleets.ts";
export * from "./operations.ts";
export * from "./tenants.ts";
export * from "./variables.ts";
