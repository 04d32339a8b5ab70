import type { Workload } from "@stepwell/sdk/wire";
import { namesCredential } from "../../executor/index.ts";

/** Masking `1` or `on` would make logs unreadable, and hide nothing. */
const MIN_LENGTH = 4;
const LITERALS = /^(true|false|null|none|undefined)$/i;

/** Values that configure something, and that anyone could guess. */
const SETTINGS = [
  /^(prod|production|development|staging|preview|sandbox|local|test|testing|live|default|main|master)$/i,
  /^(trace|debug|verbose|info|notice|warn|warning|error|fatal|critical|silent|json|text|pretty|utf-?8)$/i,
  /^(enabled?|disabled?|auto|always|never|strict|required?|prefer|public|private|user|admin|root)$/i,
  /^(https?|postgres|postgresql|mysql|redis|sqlite|node)$/i,
  // A port, count, rate, size, duration or version.
  /^[+-]?\d{1,7}(\.\d{1,4})? ?(%|ms|[smhdw]|[kmg]i?b?|(second|minute|hour|day)s?)?$/i,
  /^v?\d{1,3}\.\d{1,3}\.\d{1,3}$/,
  /^(https?:\/\/)?(localhost|127\.0\.0\.1|0\.0\.0\.0)(:\d+)?\/?$/,
  // A cloud region, a locale and a time zone.
  /^(af|ap|asia|ca|eu|europe|me|sa|us)-(north|south|east|west|central)+-?\d$/,
  /^[a-z]{2}[-_][A-Z]{2}(\.UTF-8)?$/,
  /^(Africa|America|Asia|Atlantic|Australia|Etc|Europe|Pacific)\/[A-Za-z_/]+$/,
];

/** The texts to mask: each secret variable, in the forms in which it commonly reaches a log. */
export function secretsOf({ variables, plain = [] }: Pick<Workload, "variables" | "plain">): string[] {
  const secret = variables.filter(([name, value]) => !plain.includes(name) && maybeSecret(name, value));
  return secret.flatMap(([, value]) => formsOf(value));
}

/** A weak password is still a password, so a variable that is named like one is masked whatever it looks like. */
function maybeSecret(name: string, value: string): boolean {
  return namesCredential(name) || !SETTINGS.some((setting) => setting.test(value.trim()));
}

/** Whole or line by line, quoted, in a URL or in a header. */
export function formsOf(value: string): string[] {
  const lines = value.split(/[\r\n]+/).map((line) => line.trim());
  const password = URL.canParse(value) ? new URL(value).password : "";
  const parts = [value, ...lines, password].filter((part) => part.trim().length >= MIN_LENGTH && !LITERALS.test(part));
  return parts.flatMap((part) => {
    const bytes = Buffer.from(part);
    return [
      part,
      JSON.stringify(part).slice(1, -1),
      // Through bytes, because `encodeURIComponent` throws on half a character.
      encodeURIComponent(bytes.toString()),
      bytes.toString("base64").replace(/=+$/, ""),
    ];
  });
}
