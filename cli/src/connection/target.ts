import type { GlobalOptions } from "../command.ts";
import { CliError, UsageError } from "../errors.ts";
import { DEV_PROFILE, readLogins, type ServerAccess } from "./profiles.ts";
import { findDev } from "./running-dev.ts";

export interface Target extends ServerAccess {
  /** Where the URL came from, in words. */
  source: string;
}

export function serverUrl(text: string): string {
  const url = URL.canParse(text.trim()) ? new URL(text.trim()) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.search || url.hash || url.username || url.password) {
    throw new UsageError("The server's URL must look like https://stepwell.example.com or http://127.0.0.1:8787.");
  }
  return url.href.replace(/\/+$/, "");
}

/**
 * Chooses the server and credentials: from options, then variables, the saved login and this folder's `dev`.
 * `--profile` ignores the variables. Credentials that were saved for one server are never sent to another.
 */
export function findTarget(options: GlobalOptions): Target {
  const env = options.profile === undefined ? process.env : {};
  const given = options.url ?? (env.STEPWELL_URL || undefined);
  const url = given === undefined ? undefined : serverUrl(given);
  const saved = savedTargets(options.profile ?? (env.STEPWELL_PROFILE || undefined));
  const known = saved.find((target) => url === undefined || target.url === url);
  const place = url === undefined ? known : { url, source: options.url ? "--url" : "STEPWELL_URL" };
  if (!place) {
    const fix = "Start `stepwell dev` in this folder, run `stepwell login`, or set STEPWELL_URL and STEPWELL_KEY.";
    throw new CliError("no_server", `No server to talk to. ${fix}`);
  }
  const key = options.key ?? (env.STEPWELL_KEY || undefined);
  return {
    url: place.url,
    source: place.source,
    key: key ?? known?.key,
    signingSecret: (options.signingSecret ?? (env.STEPWELL_SIGNING_SECRET || known?.signingSecret))?.trim(),
    operatorKey: options.key ?? (env.STEPWELL_OPERATOR_KEY || (key ?? known?.operatorKey)),
  };
}

function savedTargets(name: string | undefined): Target[] {
  const dev = findDev();
  const local = dev ? [{ ...dev, source: "stepwell dev" }] : [];
  if (name === DEV_PROFILE) {
    if (!dev) throw new CliError("no_server", "No `stepwell dev` is running in this folder.");
    return local;
  }
  const { current, profiles } = readLogins();
  const profile = profiles.find((saved) => saved.name === (name ?? current));
  const login = profile ? [{ ...profile, source: `the login ${profile.name}` }] : [];
  if (name === undefined) return [...login, ...local];
  if (!profile) throw new CliError("not_found", `There is no login ${name}. \`stepwell profiles list\` shows them.`);
  return login;
}
