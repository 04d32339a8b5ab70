export { ExecutionQueue } from "./execution-queue.ts";
