import type {
  EventTrigger,
  endpoint,
  PollOptions,
  RetryableError,
  RetryOptions,
  Schedule,
  StepOptions,
  WaitOptions,
  WorkflowContext,
  WorkflowOptions,
  workflow,
} from "@stepwell/sdk";

// Each table is typed from the options that it describes, so an option that is added there and not here does not compile.

/** What an option holds. A `value` is not checked here: the code that uses it throws if it is invalid. */
export type OptionRule = "value" | "boolean" | "number" | "schema" | OptionTable;

export interface OptionTable {
  readonly rules: Readonly<Record<string, OptionRule>>;
  /** A valid value, shown when something other than an object is passed. */
  readonly example: string;
  /** A list of such objects is taken too. */
  readonly repeatable?: true;
  /** `false` and `null` turn the option off. */
  readonly switchable?: true;
  /** An option, and those that have no effect beside it. */
  readonly excludes?: Readonly<Record<string, readonly string[]>>;
}

type KeyOf<Options> = Options extends readonly unknown[] ? never : Options extends object ? keyof Options : never;

interface TableOf<Options> extends OptionTable {
  readonly rules: Readonly<Record<KeyOf<Options> & string, OptionRule>>;
}

type Nested<Name extends keyof WorkflowOptions<unknown>> = TableOf<WorkflowOptions<unknown>[Name]>;

const retry: TableOf<RetryOptions> = {
  example: "{ maxAttempts: 5 }",
  rules: { maxAttempts: "value", initial: "value", factor: "value", maxDelay: "value" },
};

const concurrency: Nested<"concurrency"> = {
  example: "{ limit: 5 }",
  switchable: true,
  rules: { limit: "value", key: "value", strategy: "value" },
};

const throttle: Nested<"throttle"> = {
  example: '{ limit: 5, period: "1m" }',
  switchable: true,
  rules: { limit: "value", period: "value", key: "value" },
};

const debounce: Nested<"debounce"> = {
  example: '{ period: "5s" }',
  switchable: true,
  rules: { period: "value", maxWait: "value", key: "value", collect: "boolean" },
};

const dst: TableOf<Schedule["dst"]> = {
  example: '{ skipped: "skip" }',
  rules: { skipped: "value", repeated: "value" },
};

const schedule: TableOf<Schedule> = {
  example: '{ cron: "30 2 * * *" }',
  repeatable: true,
  excludes: { cron: ["every"], every: ["timezone", "dst"] },
  rules: { cron: "value", timezone: "value", every: "value", input: "value", overlap: "value", catchUp: "value", dst },
};

const on: TableOf<EventTrigger> = {
  example: '{ event: "order.placed" }',
  repeatable: true,
  rules: { event: "value", match: "value" },
};

const definitionRules = {
  id: "value",
  run: "value",
  description: "value",
  retry,
  timeout: "value",
  isolate: "boolean",
} as const;

const workflowTable: TableOf<Parameters<typeof workflow>[0]> = {
  example: "{ id, run }",
  rules: { ...definitionRules, input: "value", output: "value", concurrency, throttle, debounce, schedule, on },
};

const endpointTable: TableOf<Parameters<typeof endpoint>[0]> = {
  example: "{ id, run }",
  rules: { ...definitionRules, public: "boolean", asyncRedirectUrl: "value" },
};

const step: TableOf<StepOptions> = {
  example: '{ timeout: "30s" }',
  rules: { retry, timeout: "value", compensate: "value", machine: "value", isolate: "boolean" },
};

const wait: TableOf<WaitOptions<unknown>> = {
  example: '{ timeout: "1h" }',
  rules: { timeout: "value", schema: "schema" },
};

const eventWait: TableOf<Parameters<WorkflowContext["waitForEvent"]>[1]> = {
  ...wait,
  rules: { ...wait.rules, match: "value" },
};

const poll: TableOf<PollOptions> = {
  example: '{ every: "30s" }',
  rules: { every: "value", timeout: "value", maxAttempts: "value" },
};

const invoke: TableOf<Parameters<WorkflowContext["invoke"]>[2]> = {
  example: "{ detach: true }",
  rules: { detach: "boolean" },
};

const parallel: TableOf<Parameters<WorkflowContext["parallel"]>[2]> = {
  example: "{ concurrency: 5 }",
  rules: { concurrency: "value" },
};

const retryAdvice: TableOf<ConstructorParameters<typeof RetryableError>[1]> = {
  example: '{ retryAfter: "30s" }',
  rules: { retryAfter: "value", maxAttempts: "number", cause: "value" },
};

/** How a function of the SDK is called. `options` describes the parameter of that name. */
export interface Signature {
  readonly callee: string;
  readonly parameters: readonly string[];
  readonly options?: OptionTable;
}

export const signatures = {
  workflow: { callee: "workflow", parameters: ["options"], options: workflowTable },
  endpoint: { callee: "endpoint", parameters: ["options"], options: endpointTable },
  step: { callee: "ctx.step", parameters: ["name", "options", "fn"], options: step },
  sleep: { callee: "ctx.sleep", parameters: ["name", "until"] },
  waitForEvent: { callee: "ctx.waitForEvent", parameters: ["eventType", "options"], options: eventWait },
  waitForSignal: { callee: "ctx.waitForSignal", parameters: ["name", "options"], options: wait },
  createToken: { callee: "ctx.createToken", parameters: ["name", "options"], options: wait },
  poll: { callee: "ctx.poll", parameters: ["name", "fn", "options"], options: poll },
  invoke: { callee: "ctx.invoke", parameters: ["workflow", "input", "options"], options: invoke },
  parallel: { callee: "ctx.parallel", parameters: ["items", "fn", "options"], options: parallel },
  retryableError: { callee: "new RetryableError", parameters: ["message", "options"], options: retryAdvice },
} as const satisfies Record<string, Signature>;
