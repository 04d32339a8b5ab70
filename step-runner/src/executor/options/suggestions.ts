import { getOwn, nearestName } from "@stepwell/sdk/values";
import { type OptionTable, type Signature, signatures } from "./signatures.ts";

/** Our options, and what other engines and libraries call them. A word may stand for several. */
const SYNONYMS: Record<string, string> = {
  id: "name workflowId",
  run: "handler fn execute",
  input: "schema inputSchema payloadSchema payload args data",
  output: "outputSchema returns",
  schema: "input payloadSchema validate validator",
  retry: "retryPolicy retryOptions retryConfig",
  maxAttempts: "retries maxRetries attempts maximumAttempts maxRetryAttempts retryCount retryLimit tries limit max",
  initial: "backoff delay retryDelay initialDelay initialInterval initialRetryInterval minTimeout minTimeoutInMs",
  factor: "backoff backoffCoefficient backoffRate backoffFactor multiplier",
  maxDelay: "maxInterval maximumInterval maxRetryInterval maxTimeout maxTimeoutInMs maxBackoff",
  timeout:
    "startToCloseTimeout scheduleToCloseTimeout executionTimeout workflowExecutionTimeout workflowRunTimeout " +
    "maxDuration timeoutMs timeoutInSeconds timeoutSeconds deadline ttl expiresIn expires maxWait",
  compensate: "compensation undo rollback revert onRollback",
  machine: "pool taskQueue",
  isolate: "isolated sandbox",
  concurrency: "queue concurrencyLimit maxConcurrency limit max parallelism batchSize singleton",
  throttle: "rateLimit rate",
  debounce: "batchEvents",
  limit: "max count concurrency concurrencyLimit maxRuns",
  key: "concurrencyKey by groupBy",
  strategy: "limitStrategy mode onConflict",
  period: "per window interval duration delay wait",
  maxWait: "timeout maxDelay",
  collect: "batch",
  cron: "pattern expression cronExpression cronSchedule",
  timezone: "tz zone",
  every: "interval intervalMs period delay pollInterval",
  overlap: "overlapPolicy",
  catchUp: "catchupWindow backfill",
  on: "trigger onEvents",
  event: "name type eventType eventName",
  match: "if filter where when condition",
  public: "anonymous",
  detach: "detached background async wait await fireAndForget parentClosePolicy",
  retryAfter: "delay after backoff wait retryIn retryAt retryAfterMs retryDelay nextRetryDelay",
};

const meanings = new Map<string, string[]>();
for (const [name, words] of Object.entries(SYNONYMS)) {
  for (const word of words.split(" ")) meanings.set(word, [...(meanings.get(word) ?? []), name]);
}

/** Added when a synonym was used, as other libraries give these options another meaning. */
const REMARKS: Record<string, string> = {
  maxAttempts: " It counts the first attempt.",
  match: " It maps dotted paths to the values they must have.",
};

/** What to write in place of `key`, which the table at `prefix` of a call's options does not have. */
export function suggestFix(key: string, table: OptionTable, prefix: string, signature: Signature): string {
  const all = signature.options ? pathsIn(signature.options) : [];
  const siblings = Object.keys(table.rules);
  // An option beside the unknown key is preferred to one at another level of nesting.
  const pathsTo = (names: string[]): string[] => {
    const here = siblings.filter((name) => names.includes(name)).map((name) => prefix + name);
    return here.length > 0 ? here : all.filter((path) => names.includes(leafOf(path)));
  };
  const synonymsAt = (word: string): string[] => pathsTo(meanings.get(word) ?? []);
  const suggest = (paths: string[], isRenamed: boolean): string => {
    const remark = isRenamed ? (getOwn(REMARKS, leafOf(paths[0] ?? "")) ?? "") : "";
    return `Did you mean ${paths.map((path) => `"${path}"`).join(" or ")}?${remark}`;
  };

  const ownNames = new Set([...siblings, ...all.map(leafOf)]);
  const sameLevel = (meanings.get(key) ?? []).filter((name) => siblings.includes(name));
  // `limit` on a workflow is one level too high, and `timeout` in `debounce` is another engine's `maxWait`.
  const isBelow = all.some((path) => path.startsWith(prefix) && leafOf(path) === key);
  if (sameLevel.length > 0 && !isBelow) return suggest(pathsTo(sameLevel), true);
  if (ownNames.has(key)) return suggest(pathsTo([key]), false);
  if (all.includes(key)) return `Write it as nested objects: ${key.replace(/\.(.*)/, ": { $1 }")}.`;

  const usable = [...meanings.keys()].filter((word) => synonymsAt(word).length > 0);
  const owners = ownersOf(key);
  if (owners.length > 0 && !usable.includes(key)) return `It belongs to ${owners.join(" or ")}.`;

  const nearest = nearestName(key, [...ownNames, ...usable]);
  if (nearest === undefined)
    return `The options${prefix && ` of "${prefix.slice(0, -1)}"`} are ${siblings.join(", ")}.`;
  return ownNames.has(nearest) ? suggest(pathsTo([nearest]), false) : suggest(synonymsAt(nearest), true);
}

function pathsIn({ rules }: OptionTable): string[] {
  return Object.entries(rules).flatMap(([name, rule]) => [
    name,
    ...(typeof rule === "string" ? [] : pathsIn(rule).map((path) => `${name}.${path}`)),
  ]);
}

function leafOf(path: string): string {
  return path.slice(path.lastIndexOf(".") + 1);
}

/** The calls that have this option. */
function ownersOf(key: string): string[] {
  return Object.values<Signature>(signatures)
    .filter(({ options }) => options && Object.hasOwn(options.rules, key))
    .map(({ callee }) => `${callee}()`);
}
