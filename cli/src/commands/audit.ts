import type { AuditEntry } from "@stepwell/sdk/api";
import type { Command } from "commander";
import { type Cli, examples } from "../command.ts";
import { connect, connectAsOperator, type Page } from "../connection/api.ts";
import { type PageOptions, pageOptions, showPage } from "../input/paging.ts";
import { formatTime } from "../terminal/format.ts";

type Options = PageOptions & { action?: string; tenant?: string; all?: boolean };

export function define(command: Command, cli: Cli): void {
  pageOptions(command)
    .option("--action <action>", "only this one, such as key.revoke")
    .option("--tenant <tenant>", "as the operator, this tenant's entries")
    .option("--all", "as the operator, the whole server's")
    .action((options: Options) => audit(cli, options));
  examples(command, "audit --action deployment.promote", "audit --all");
}

async function audit(cli: Cli, { all, ...query }: Options): Promise<void> {
  const asOperator = all || query.tenant !== undefined;
  const api = asOperator ? connectAsOperator(cli) : connect(cli);
  const page = await api.get<Page & { entries: AuditEntry[] }>(
    asOperator ? "/api/operator/audit" : "/api/audit",
    query,
  );
  showPage(cli.terminal, page, page.entries, "No entries.", {
    time: ({ at }) => formatTime(at),
    where: ({ tenant, environment }) => (asOperator ? [tenant, environment].filter(Boolean).join("/") : ""),
    actor: ({ actor }) => actor,
    action: ({ action }) => action,
    target: ({ target }) => target,
  });
}
