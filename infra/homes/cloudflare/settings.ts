import * as z from "zod";

function secret(length: number): z.ZodString {
  const fix = "Make one with: openssl rand -hex 32";
  return z.string(`It is not set. ${fix}`).min(length, `It needs ${length} characters. ${fix}`);
}

const variables = z.object({
  STEPWELL_PUBLIC_URL: z
    .url({ protocol: /^https?$/, error: "Give the Worker's address, such as https://workflows.example.com." })
    .transform((url) => new URL(url).origin),
  STEPWELL_OPERATOR_KEY: secret(16),
  STEPWELL_MASTER_SECRET: secret(32),
  // A WebSocket could not be shared between requests.
  LIBSQL_URL: z.url({ protocol: /^(libsql|https?)$/, error: "Give the database's libsql:// or https:// address." }),
  LIBSQL_AUTH_TOKEN: z.string().optional(),
});

export type Settings = z.infer<typeof variables>;

/** Reads the Worker's secrets. Throws with each one that is wrong, and never with its value. */
export function readSettings(env: object): Settings {
  const parsed = variables.safeParse(env);
  if (parsed.success) return parsed.data;
  throw new Error(parsed.error.issues.map(({ path, message }) => `${path.join()}: ${message}`).join("\n"));
}
