import type { EventPage } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { type Cli, examples, listCommand } from "../command.ts";
import { connect } from "../connection/api.ts";
import { type PageOptions, pageOptions, showPage } from "../input/paging.ts";
import { formatRelative } from "../terminal/format.ts";
import { describeEffects, preview } from "../watching/describe.ts";

export function define(command: Command, cli: Cli): void {
  pageOptions(listCommand(command, "List the last 24 hours of events, newest first"))
    .option("--type <event>", "only this type")
    .action(async ({ type, ...query }: PageOptions & { type?: string }) => {
      const page = await connect(cli).get<EventPage>("/api/events", { ...query, eventType: type });
      showPage(cli.terminal, page, page.events, "No events in the last 24 hours.", {
        event: ({ id }) => id,
        type: ({ eventType }) => eventType,
        sent: ({ at }) => formatRelative(at),
        payload: ({ payload, omitted }) => (omitted ? "(large)" : preview(payload, 40)),
        caused: describeEffects,
      });
    });
  examples(command, "events --type order.approved");
}
