// The executor runs a workflow's body against its journal. It imports no Node module, so every home uses it.
//
// launcher.ts     The way in: loads a bundle and starts the execution for a task
// host.ts         What the executor needs from the JavaScript runtime
// run-logger.ts   A run's logs, progress and streams
// failure.ts      Turns what was thrown into a stored failure, and back
// ctx/            The methods of `ctx`
// executions/     What a run, a remote step and a compatibility check each do around replay
// replay/         Matches the operations that the body requests with the journal's entries
// steps/          Runs steps' functions: attempts, retry advice and compensations
// stalls/         Notices a body that awaits something not durable, and moves a starved run to a fresh process
// definitions/    Reads a bundle's workflows, and makes its manifest
// options/        Throws on invalid arguments from tenant code, and warns of those that have no effect
// storable/       Copies what was thrown or logged, within a size limit and without credentials
export { describeBundle } from "./definitions/manifest.ts";
export {
  type AsyncContext,
  type BlockedTime,
  type Caller,
  type CallerStore,
  type ExecutorHost,
  portableHost,
} from "./host.ts";
export { createLauncher, type ExecutionHandle, type Launcher } from "./launcher.ts";
export type { AskForCredit } from "./report-gate.ts";
export { MASK, namesCredential } from "./storable/credentials.ts";
export { isError, toStorable } from "./storable/to-storable.ts";
