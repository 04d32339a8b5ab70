import { type Variable, variableLimits } from "@stepwell/sdk/api";
import { byteLength, overLimit } from "@stepwell/sdk/values";
import { Refusal, type Scope, type Workload } from "@stepwell/sdk/wire";
import { getTableColumns, sql } from "drizzle-orm";
import type { Initiator } from "../audit/commit.ts";
import { MAX_PARAMETERS } from "../database/database.ts";
import { inScope, scopePath } from "../database/scope.ts";
import type { Dependencies } from "../dependencies.ts";
import { variables } from "./tables.ts";

/** These make a process load code, which would let an admin key run code without the signing secret. */
const LOADER_VARIABLE = /^(NODE_OPTIONS|NODE_PATH|LD_PRELOAD|LD_AUDIT|LD_LIBRARY_PATH|DYLD_\w+|BASH_ENV)$/;

/** As many as one statement can bind. A statement for each variable would hold the thread while 500 are built. */
const ROWS_PER_STATEMENT = Math.floor(MAX_PARAMETERS / Object.keys(getTableColumns(variables)).length);

function encryptionContext(scope: Scope, name: string): string {
  return `variable ${name} of ${scopePath(scope)}`;
}

function rowsOf({ db }: Dependencies, scope: Scope): Promise<Array<typeof variables.$inferSelect>> {
  return db.select().from(variables).where(inScope(variables, scope)).orderBy(variables.name);
}

/** Every variable, decrypted, for a runner. */
export async function openVariables(deps: Dependencies, scope: Scope): Promise<Pick<Workload, "variables" | "plain">> {
  const rows = await rowsOf(deps, scope);
  return {
    variables: await Promise.all(
      rows.map(async ({ name, value }) => [name, await deps.vault.open(value, encryptionContext(scope, name))]),
    ),
    plain: rows.filter(({ plain }) => plain).map(({ name }) => name),
  };
}

/** Every name, with the values of the plain variables. */
export async function listVariables(deps: Dependencies, scope: Scope): Promise<Variable[]> {
  return Promise.all(
    (await rowsOf(deps, scope)).map(async ({ name, updatedAt, plain, value }) =>
      plain
        ? { name, updatedAt, plain, value: await deps.vault.open(value, encryptionContext(scope, name)) }
        : { name, updatedAt },
    ),
  );
}

export async function setVariables(
  deps: Dependencies,
  initiator: Initiator,
  scope: Scope,
  entries: Array<[string, string]>,
  plain: string[] = [],
): Promise<void> {
  const { db, vault } = deps;
  // A secret must not become readable to someone who does not know it.
  const unset = plain.find((name) => !entries.some(([given]) => given === name));
  if (unset !== undefined)
    throw new Refusal("invalid_request", `plain names ${unset}, which is not among variables. Give its value too.`);
  await checkLimits(deps, scope, entries);
  const updatedAt = Date.now();
  const rows = await Promise.all(
    entries.map(async ([name, text]) => {
      const value = await vault.seal(text, encryptionContext(scope, name));
      return { name, value, sizeBytes: sizeOf(name, text), updatedAt, plain: plain.includes(name) };
    }),
  );
  const target = [variables.tenant, variables.environment, variables.name];
  const set = {
    value: sql`excluded.value`,
    sizeBytes: sql`excluded.size_bytes`,
    updatedAt: sql`excluded.updated_at`,
    plain: sql`excluded.plain`,
  };
  const [first, ...others] = Array.from({ length: Math.ceil(rows.length / ROWS_PER_STATEMENT) }, (_, n) =>
    db
      .insert(variables)
      .values(rows.slice(n * ROWS_PER_STATEMENT, (n + 1) * ROWS_PER_STATEMENT).map((row) => ({ ...scope, ...row })))
      .onConflictDoUpdate({ target, set }),
  );
  const names = rows.map(({ name }) => name).join(", ");
  if (first) await deps.commit(initiator, { action: "variable.set", target: names }, first, ...others);
}

async function checkLimits({ db }: Dependencies, scope: Scope, entries: Array<[string, string]>): Promise<void> {
  const { name, sizeBytes } = variables;
  const known = await db.select({ name, sizeBytes }).from(variables).where(inScope(variables, scope));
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
