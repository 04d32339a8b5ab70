import { derive, type Run } from "@stepwell/sdk/wire";
import { type SQL, sql } from "drizzle-orm";

/** A list of any length as one parameter, for `in`. */
export function listOf(values: ReadonlyArray<string | number>): SQL {
  return sql`(select value from json_each(${JSON.stringify(values)}))`;
}

/** Tags and labels in the one form that the index looks both up by. */
export function marksOf(tags: readonly string[] = [], labels: Readonly<Record<string, string>> = {}): string[] {
  const labelMarks = Object.entries(labels).map(([key, value]) => `${key.length}:${key}=${value}`);
  return [...new Set([...labelMarks, ...tags.map((tag) => `#${tag}`)])];
}

/** Failed runs of one workflow share this when their errors differ only in words that hold a digit, such as ids. */
export function failureOf({ status, workflowId, error }: Run): string | null {
  if (status !== "failed" || !error) return null;
  const pattern = (text: string): string => text.slice(0, 512).replace(/[\w-]+/g, blankIfVaries);
  return derive(workflowId, error.name, error.code ?? "", pattern(error.step ?? ""), pattern(error.message)).slice(
    0,
    16,
  );
}

function blankIfVaries(word: string): string {
  return /\d/.test(word) ? "0" : word;
}
