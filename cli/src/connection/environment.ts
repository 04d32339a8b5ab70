import type { Scope } from "@stepwell/sdk/wire";
import { InvalidArgumentError } from "commander";
import { path } from "./api.ts";

/** Parses `acme/staging`, as the operator names an environment. */
export function environmentName(text: string): Scope {
  const [, tenant, environment] = /^([^/]+)\/([^/]+)$/.exec(text) ?? [];
  if (tenant === undefined || environment === undefined) {
    throw new InvalidArgumentError("Use TENANT/ENVIRONMENT, such as acme/production.");
  }
  return { tenant, environment };
}

export function environmentRoute({ tenant, environment }: Scope): string {
  return path`/api/tenants/${tenant}/environments/${environment}`;
}
