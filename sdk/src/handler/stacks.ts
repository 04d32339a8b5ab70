import { isRecord } from "../protocol/values/index.ts";

/** Where an answer or a frame holds runs, steps and attempts. Users' own values lie elsewhere, and are left alone. */
const RECORDS = ["run", "runs", "steps", "history"];

/** A stack names the app's files, and a cause or field may hold its queries. Its users have no business seeing them. */
export function withoutStacks(answer: unknown): unknown {
  if (Array.isArray(answer)) return answer.map(withoutStacks);
  if (!isRecord(answer)) return answer;
  const clean = { ...answer };
  for (const field of RECORDS) if (field in clean) clean[field] = withoutStacks(clean[field]);
  if (isRecord(clean.error))
    clean.error = { ...clean.error, stack: undefined, cause: undefined, errors: undefined, fields: undefined };
  return clean;
}
