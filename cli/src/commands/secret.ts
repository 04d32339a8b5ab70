import type { RotatedSecret } from "@stepwell/sdk/api";
import type { Scope } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { type Cli, examples } from "../command.ts";
import { connect, connectAsOperator, environmentRoute, parseEnvironment } from "../connection/api.ts";
import { readLogins, writeLogins } from "../connection/profiles.ts";
import { findTarget } from "../connection/target.ts";
import { duration } from "../input/parsers.ts";
import { formatTime } from "../terminal/format.ts";

interface Options {
  overlap?: number;
  for?: Scope;
}

export function define(command: Command, cli: Cli): void {
  command
    .command("rotate")
    .description("Replace the signing secret, in saved logins too")
    .option("--overlap <duration>", "how long the old one stays good (default: 24h)", duration)
    .option("--for <tenant/environment>", "as the operator, for an environment that has lost it", parseEnvironment)
    .action((options: Options) => rotate(cli, options));
  examples(command, "secret rotate", "secret rotate --overlap 0");
}

async function rotate(cli: Cli, { overlap, for: scope }: Options): Promise<void> {
  const { terminal } = cli;
  const body = Buffer.from(JSON.stringify({ overlap }));
  const rotated = await (scope
    ? connectAsOperator(cli).post<RotatedSecret>(`${environmentRoute(scope)}/signing-secret`, { overlap })
    : connect(cli).postSigned<RotatedSecret>("/api/environment/signing-secret", body, "application/json"));
  terminal.note(
    `The old secret is good until ${formatTime(rotated.previousExpiresAt)}. The new one is shown this once:`,
  );
  terminal.result(rotated, () => rotated.signingSecret);
  if (scope) return;

  const { url, signingSecret } = findTarget(cli.options);
  const logins = readLogins();
  const holders = logins.profiles.filter((profile) => profile.url === url && profile.signingSecret === signingSecret);
  for (const profile of holders) profile.signingSecret = rotated.signingSecret;
  if (holders.length === 0) return;
  writeLogins(logins);
  terminal.note(`Saved it in the login ${holders.map(({ name }) => name).join(", ")}.`);
}
