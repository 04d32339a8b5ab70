import type { Workload } from "@stepwell/sdk/wire";
import { namesCredential } from "../../executor/index.ts";

/** Masking `1` or `on` would make logs unreadable, and hide nothing. */
const MIN_LENGTH = 4;
/** A part of a shorter secret's base64 or hex would turn up by chance. */
const LONG_LENGTH = 10;
/** How much of a `Buffer` Node prints. */
const PRINTED_BYTES = 50;
/** Each credential found costs a pass over the text. */
const MAX_FOUND = 100;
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

/** Whole, line by line or field by field; quoted, in a URL, in base64 or in hex. */
export function formsOf(value: string): string[] {
  const pieces = [value, ...credentialFields(value)];
  const lines = pieces.flatMap((piece) => piece.split(/[\r\n]+/).map((line) => line.trim()));
  const password = URL.canParse(value) ? new URL(value).password : "";
  const parts = [...pieces, ...lines, password].filter(
    (part) => part.trim().length >= MIN_LENGTH && !LITERALS.test(part),
  );
  return [...new Set(parts)].flatMap((part) => {
    const bytes = Buffer.from(part);
    return [
      part,
      JSON.stringify(part).slice(1, -1),
      // Through bytes, because `encodeURIComponent` throws on half a character.
      encodeURIComponent(bytes.toString()),
      bytes.toString("base64").replace(/=+$/, ""),
      ...(bytes.length >= LONG_LENGTH ? encodedParts(bytes) : []),
    ];
  });
}

/** What a secret adds to the base64 of a longer text, as in Basic auth, and how a `Buffer` of it prints. */
function encodedParts(bytes: Buffer): string[] {
  const inBase64 = [0, 1, 2].map((skipped) =>
    bytes.toString("base64", skipped, bytes.length - ((bytes.length - skipped) % 3)),
  );
  const hex = bytes.toString("hex", 0, PRINTED_BYTES);
  return [...inBase64, hex, hex.replace(/..(?!$)/g, "$& ")];
}

/** The texts under names such as `private_key` in a variable that is JSON, as a service account's is. */
function credentialFields(value: string): string[] {
  const found: string[] = [];
  try {
    JSON.parse(value, (name, field) => {
      if (typeof field === "string" && namesCredential(name)) found.push(field);
    });
  } catch {
    // The value is not JSON.
  }
  return found;
}

/** What a text shows to be a credential: the password of a URL, a parameter such as `api_key`, or a bearer token. */
export function credentialsIn(text: string): string[] {
  const passwords = Array.from(
    text.matchAll(/:\/\/[^\s/:@"\\]{0,256}:([^\s/@"\\]{4,256})@/g),
    ([, password]) => password,
  );
  const parameters = Array.from(text.matchAll(/[?&]([\w.-]{1,64})=([^\s&#"'\\]{12,2048})/g), ([, name = "", value]) =>
    namesCredential(name) ? value : undefined,
  );
  const tokens = Array.from(text.matchAll(/\b(?:Bearer|Basic) ([\w.~+/-]{7,2048}\w)/g), ([, token = ""]) =>
    /^[A-Z]?[a-z]+$/.test(token) ? undefined : token,
  );
  return [...new Set([...passwords, ...parameters, ...tokens])]
    .filter((found) => found !== undefined)
    .slice(0, MAX_FOUND);
}
