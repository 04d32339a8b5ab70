import { type Ability, type Role, role, type TokenGrant } from "@stepwell/sdk/api";
import { getOwn } from "@stepwell/sdk/values";
import { Refusal, type Scope } from "@stepwell/sdk/wire";

export interface Operator {
  kind: "operator";
}

export interface KeyHolder {
  kind: "key";
  scope: Scope;
  keyId: string;
  keyName: string;
  keyExpiresAt?: number;
  role: Role;
}

export interface TokenHolder extends TokenGrant {
  kind: "token";
  scope: Scope;
  /** The key that made the token, which dies with it. */
  keyId: string;
  expiresAt: number;
}

/** A caller inside one environment. */
export type Member = KeyHolder | TokenHolder;
export type Principal = Operator | Member;

/** Who may call a route. */
export interface Permission {
  /** A role means a key with at least that role; `any` means any valid credential, tokens included. */
  access: "public" | "any" | "operator" | Role;
  /** Also admits a token with this ability. The handler must then hold it to its limits, with `reaches`. */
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

/** Whether a run of the member's environment is within its limits. One that is not must answer as if it did not exist. */
export function reaches(
  member: Member,
  run: { id: string; workflowId: string; labels: Readonly<Record<string, string>> },
): boolean {
  return (
    member.kind === "key" ||
    ((member.runs?.includes(run.id) ?? true) &&
      (member.workflows?.includes(run.workflowId) ?? true) &&
      Object.entries(member.labels ?? {}).every(([key, value]) => getOwn(run.labels, key) === value))
  );
}
