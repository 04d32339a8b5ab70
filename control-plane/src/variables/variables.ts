import { variableLimits } from "@stepwell/sdk/api";
import { byteLength, overLimit } from "@stepwell/sdk/values";
import { Refusal, type Scope } from "@stepwell/sdk/wire";
import type { Author } from "../audit/commit.ts";
import type { Base } from "../base.ts";
import { pathOf, within } from "../database/scoped.ts";
import { variables } from "./tables.ts";

/** These make a process load code, which would let an admin key run code without the signing secret. */
const LOADER_VARIABLE = /^(NODE_OPTIONS|NODE_PATH|LD_PRELOAD|LD_AUDIT|LD_LIBRARY_PATH|DYLD_\w+|BASH_ENV)$/;

function placeOf(scope: Scope, name: string): string {
  return `variable ${name} of ${pathOf(scope)}`;
}

/** The values, for a runner. No route gives them. */
export async function openVariables({ db, vault }: Base, scope: Scope): Promise<Array<[string, string]>> {
  const rows = await db.select().from(variables).where(within(variables, scope)).orderBy(variables.name);
  return Promise.all(rows.map(async ({ name, value }) => [name, await vault.open(value, placeOf(scope, name))]));
}

export async function setVariables(
  base: Base,
  author: Author,
  scope: Scope,
  entries: Array<[string, string]>,
): Promise<void> {
  const { db, vault } = base;
  await checkLimits(base, scope, entries);
  const updatedAt = Date.now();
  const rows = await Promise.all(
    entries.map(async ([name, text]) => {
      const value = await vault.seal(text, placeOf(scope, name));
      return { name, value, sizeBytes: sizeOf(name, text), updatedAt };
    }),
  );
  const target = [variables.tenant, variables.environment, variables.name];
  const [first, ...others] = rows.map((row) =>
    db
      .insert(variables)
      .values({ ...scope, ...row })
      .onConflictDoUpdate({ target, set: row }),
  );
  const names = rows.map(({ name }) => name).join(", ");
  if (first) await base.commit(author, { action: "variable.set", target: names }, first, ...others);
}

async function checkLimits({ db }: Base, scope: Scope, entries: Array<[string, string]>): Promise<void> {
  const { name, sizeBytes } = variables;
  const known = await db.select({ name, sizeBytes }).from(variables).where(within(variables, scope));
  const sizes = new Map(known.map((row) => [row.name, row.sizeBytes]));
  for (const [name, value] of entries) {
    if (LOADER_VARIABLE.test(name)) {
      throw new Refusal(
        "invalid_request",
        `${name} cannot be set, as it would change how code is loaded. Leave it out.`,
      );
    }
    if (byteLength(value) > variableLimits.valueBytes) {
      throw new Refusal(
        "too_large",
        overLimit(`The value of ${name}`, byteLength(value), variableLimits.valueBytes, "bytes"),
      );
    }
    sizes.set(name, sizeOf(name, value));
  }
  const total = [...sizes.values()].reduce((sum, size) => sum + size, 0);
  const what = "With these, the environment's total";
  if (sizes.size > variableLimits.count) {
    throw new Refusal("too_large", overLimit(what, sizes.size, variableLimits.count, "variables"));
  }
  if (total > variableLimits.totalBytes) {
    throw new Refusal("too_large", overLimit(what, total, variableLimits.totalBytes, "bytes"));
  }
}

function sizeOf(name: string, value: string): number {
  return name.length + byteLength(value);
}
