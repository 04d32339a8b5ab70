import { join } from "node:path";
import { actorKinds } from "@stepwell/orchestrator";
import { openLibsql } from "@stepwell/orchestrator/hosts/libsql";
import { createSqliteHost } from "@stepwell/orchestrator/hosts/sqlite";
import { layout } from "../../data/data-folder.ts";
import type { ActorHost, ActorHostOptions } from "../actor-host.ts";

/** Runs the actors in this process, on one SQLite file. */
export async function startSqliteEngine({ data, services }: ActorHostOptions): Promise<ActorHost> {
  const connection = openLibsql(join(data, layout.actors));
  return createSqliteHost({ connection, kinds: actorKinds, services, defer: setImmediate });
}
