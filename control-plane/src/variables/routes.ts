import { done, setVariablesBody, type Variable, variableList } from "@stepwell/sdk/api";
import { Refusal, type Scope } from "@stepwell/sdk/wire";
import { eq } from "drizzle-orm";
import type { Base } from "../base.ts";
import { within } from "../database/scoped.ts";
import { type Route, route } from "../http/route.ts";
import { variables } from "./tables.ts";
import { listVariables, setVariables } from "./variables.ts";

export function variableRoutes(base: Base): Route[] {
  const { db, once, commit } = base;

  const list = async (scope: Scope): Promise<{ variables: Variable[] }> => ({
    variables: await listVariables(base, scope),
  });

  return [
    route({
      method: "GET",
      path: "/api/variables",
      summary: "List the environment's variables. Only the values of plain ones can be read",
      list: true,
      access: "admin",
      answer: variableList,
      handle: ({ principal }) => list(principal.scope),
    }),
    route({
      method: "POST",
      path: "/api/variables",
      summary: "Set variables. Executions that start from now on have them in `process.env`",
      access: "admin",
      body: setVariablesBody,
      answer: variableList,
      handle: (call) =>
        once(call, async () => {
          await setVariables(base, call, call.principal.scope, Object.entries(call.body.variables), call.body.plain);
          return list(call.principal.scope);
        }),
    }),
    route({
      method: "DELETE",
      path: "/api/variables/:name",
      summary: "Remove a variable",
      access: "admin",
      answer: done,
      async handle(call) {
        const { name } = call.params;
        const removal = db.delete(variables).where(within(variables, call.principal.scope, eq(variables.name, name)));
        if (await commit(call, { action: "variable.delete", target: name }, removal)) return { ok: true } as const;
        throw new Refusal("not_found", `There is no variable ${JSON.stringify(name.slice(0, 256))}.`);
      },
    }),
  ];
}
