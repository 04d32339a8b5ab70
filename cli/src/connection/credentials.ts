import type { Credentials } from "@stepwell/sdk/api";
import { shellWord } from "../terminal/format.ts";
import { bold, green } from "../terminal/style.ts";

/** As lines that a shell takes. */
export function describeCredentials(url: string, { tenant, environment, key, signingSecret }: Credentials): string {
  return [
    `${green("✓")} Created ${bold(`${tenant}/${environment}`)}. Its admin key and signing secret are shown this once:\n`,
    `  export STEPWELL_URL=${shellWord(url)}`,
    `  export STEPWELL_KEY=${shellWord(key)}`,
    `  export STEPWELL_SIGNING_SECRET=${shellWord(signingSecret)}`,
    "\nWith those set, `stepwell deploy` deploys to it and `stepwell login` saves them.",
  ].join("\n");
}
