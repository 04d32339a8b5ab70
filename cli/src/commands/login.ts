import type { Identity } from "@stepwell/sdk/api";
import type { Command } from "commander";
import { type Cli, examples } from "../command.ts";
import { Api } from "../connection/api.ts";
import { describeIdentity, verifySigningSecret } from "../connection/credentials.ts";
import { DEV_PROFILE, loginsPath, readLogins, writeLogins } from "../connection/profiles.ts";
import { serverUrl } from "../connection/target.ts";
import { UsageError } from "../errors.ts";
import { ask, canAsk } from "../terminal/prompt.ts";
import { bold, dim, green } from "../terminal/style.ts";

export function define(command: Command, cli: Cli): void {
  command
    .argument("[profile]", 'a name for this login (default: "default")')
    .addHelpText("after", "\nIt takes --url, --key and --signing-secret, or their variables, and asks for the rest.")
    .action((name: string | undefined) => login(cli, name ?? cli.options.profile ?? "default"));
  examples(command, "login", "login staging --url https://stepwell.example.com");
}

async function login({ options, terminal }: Cli, name: string): Promise<void> {
  if (name === DEV_PROFILE)
    throw new UsageError(`"${name}" always means the \`stepwell dev\` of a folder. Use another name.`);
  const { env } = process;
  const url = serverUrl(options.url ?? (env.STEPWELL_URL || (await askFor("Server URL:", "--url"))));
  const key = options.key ?? (env.STEPWELL_KEY || env.STEPWELL_OPERATOR_KEY || (await askFor("Key:", "--key")));
  const identity = await terminal.during(`Asking ${url}`, new Api({ url, key }).get<Identity>("/api/whoami"));

  let signingSecret: string | undefined;
  if (identity.kind === "key" && identity.role === "admin") {
    signingSecret = (options.signingSecret ?? env.STEPWELL_SIGNING_SECRET)?.trim();
    if (!signingSecret && canAsk())
      signingSecret = await ask("Signing secret, for deploys (Enter skips):", { secret: true });
    if (signingSecret) await verifySigningSecret(new Api({ url, key, signingSecret }));
  }

  const { profiles } = readLogins();
  // A profile may hold the operator key beside an environment's.
  const earlier = profiles.find((profile) => profile.name === name && profile.url === url);
  const keys = identity.kind === "operator" ? { operatorKey: key } : { key, signingSecret: signingSecret || undefined };
  const others = profiles.filter((profile) => profile.name !== name);
  writeLogins({ current: name, profiles: [...others, { ...earlier, name, url, ...keys }] });
  terminal.result(
    { profile: name, url, identity },
    () =>
      `${green("✓")} Saved ${describeIdentity(identity)} as ${bold(name)}\n${dim(`in ${loginsPath()}, which only you can read`)}`,
  );
}

function askFor(question: string, option: "--url" | "--key"): Promise<string> {
  if (!canAsk()) throw new UsageError(`There is no terminal to ask on. Give ${option}.`);
  return ask(question, { secret: option === "--key" });
}
