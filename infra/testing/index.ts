export type { Stubs } from "./stubs.ts";
export { createTestEngine, type StartOptions, type TestEngine, type TestEngineOptions } from "./test-engine.ts";
export type { TestRun } from "./test-run.ts";
export { type ScriptedMessage, type TestResult, type TestWorkflowOptions, testWorkflow } from "./test-workflow.ts";
