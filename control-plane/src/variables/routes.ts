import { done, setVariablesBody, variableList } from "@stepwell/sdk/api";
import { Refusal } from "@stepwell/sdk/wire";
import { eq } from "drizzle-orm";
import { inScope } from "../database/scope.ts";
import type { Dependencies } from "../dependencies.ts";
import { type Route, route } from "../http/route.ts";
import { variables } from "./tables.ts";
import { listVariables, setVariables } from "./variables.ts";

export function variableRoutes(deps: Dependencies): Route[] {
  const { db, idempotent, commit } = deps;
  return [
    route("GET", "/api/variables", {
      summary: "List the environment's variables. Only the values of plain ones can be read",
      list: true,
      access: "admin",
      answer: variableList,
      handle: async ({ principal }) => ({ variables: await listVariables(deps, principal.scope) }),
    }),
    route("POST", "/api/variables", {
      summary: "Set variables. Executions that start from now on have them in `process.env`",
      access: "admin",
      body: setVariablesBody,
      answer: variableList,
      handle: (call) =>
        idempotent(call, async () => {
          await setVariables(deps, call, call.principal.scope, Object.entries(call.body.variables), call.body.plain);
          return { variables: await listVariables(deps, call.principal.scope) };
        }),
    }),
    route("DELETE", "/api/variables/:name", {
      summary: "Remove a variable",
      access: "admin",
      answer: done,
      async handle(call) {
        const { name } = call.params;
        const removal = db.delete(variables).where(inScope(variables, call.principal.scope, eq(variables.name, name)));
        if (await commit(call, { action: "variable.delete", target: name }, removal)) return { ok: true } as const;
        throw new Refusal("not_found", `There is no variable ${JSON.stringify(name.slice(0, 256))}.`);
      },
    }),
  ];
}
