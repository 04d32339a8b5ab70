import { type Ability, type Role, role, type TokenGrant } from "@stepwell/sdk/api";
import { getOwn } from "@stepwell/sdk/values";
import { Refusal, type Scope } from "@stepwell/sdk/wire";

export interface Operator {
  kind: "operator";
}

export interface KeyPrincipal {
  kind: "key";
  scope: Scope;
  keyId: string;
  keyName: string;
  keyExpiresAt?: number;
  role: Role;
}

export interface TokenPrincipal extends TokenGrant {
  kind: "token";
  scope: Scope;
  /** The key that issued the access token. Revoking the key revokes the token. */
  keyId: string;
  expiresAt: number;
}

/** A caller inside one environment. */
export type EnvironmentPrincipal = KeyPrincipal | TokenPrincipal;
export type Principal = Operator | EnvironmentPrincipal;

/** Who may call a route. */
export interface Permission {
  /** A role means a key with at least that role; `any` means any valid credential, tokens included. */
  access: "public" | "any" | "operator" | Role;
  /** Also allows an access token with this ability. The handler must enforce its limits: see `runs/access.ts`. */
  token?: Ability;
}

export function authorize(principal: Principal, { access, token }: Permission): void {
  if (access === "public" || access === "any") return;
  if (access === "operator") {
    if (principal.kind !== "operator") throw new Refusal("forbidden", "This needs the operator key.");
  } else if (principal.kind === "operator") {
    throw new Refusal("forbidden", "The operator key manages tenants and fleets. Use a key of the environment here.");
  } else if (principal.kind === "key") {
    if (role.options.indexOf(principal.role) < role.options.indexOf(access)) {
      throw new Refusal("forbidden", `This needs a key with the ${access} role; this key has ${principal.role}.`);
    }
  } else if (token === undefined) {
    throw new Refusal("forbidden", `A token cannot do this. Use a key with the ${access} role.`);
  } else if (!principal.can.includes(token)) {
    throw new Refusal("forbidden", `This needs a token that can ${token}; this one can ${principal.can.join(", ")}.`);
  }
}

/** Whether a run of the principal's environment is within its limits. Routes answer 404 for a run that is not. */
export function canAccessRun(
  principal: EnvironmentPrincipal,
  run: { id: string; workflowId: string; labels: Readonly<Record<string, string>> },
): boolean {
  return (
    principal.kind === "key" ||
    ((principal.runs?.includes(run.id) ?? true) &&
      (principal.workflows?.includes(run.workflowId) ?? true) &&
      Object.entries(principal.labels ?? {}).every(([key, value]) => getOwn(run.labels, key) === value))
  );
}
