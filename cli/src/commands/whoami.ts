import type { Identity } from "@stepwell/sdk/api";
import type { Command } from "commander";
import { type Cli, examples } from "../command.ts";
import { Api } from "../connection/api.ts";
import { describeIdentity } from "../connection/credentials.ts";
import { findTarget } from "../connection/target.ts";
import { fields } from "../terminal/table.ts";

export function define(command: Command, cli: Cli): void {
  command.action(async () => {
    const { url, source, key, operatorKey } = findTarget(cli.options);
    const identity = await new Api({ url, key: key ?? operatorKey }).get<Identity>("/api/whoami");
    cli.terminal.result({ url, ...identity }, () =>
      fields({ Server: `${url}, from ${source}`, Key: describeIdentity(identity) }),
    );
  });
  examples(command, "whoami --profile staging");
}
