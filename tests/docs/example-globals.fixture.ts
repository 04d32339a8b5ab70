// What an `@example` may use without declaring it, beside the values that tenants import.
import type { WorkflowContext } from "@stepwell/sdk";
import type { Client, RunHandle } from "@stepwell/sdk/client";
import type { Handler } from "@stepwell/sdk/handler";
import type { Hooks, RunActions, RunsState, WorkflowState } from "@stepwell/sdk/react";
import type * as payments from "./project/payments.fixture.ts";
import type * as workflows from "./project/workflows.fixture.ts";

declare global {
  const ctx: WorkflowContext;
  const client: Client<typeof workflows>;
  const handle: RunHandle<boolean>;
  const handler: Handler;
  const hooks: Hooks<typeof workflows>;
  const actions: RunActions;
  const list: RunsState;
  const importer: WorkflowState<{ csv: string }, number>;
  const engine: ReturnType<typeof createTestEngine>;
  const run: ReturnType<typeof engine.run>;
  const browserClient: Awaited<ReturnType<typeof connect>>;

  const z: typeof import("zod").z;
  const expect: typeof import("vitest").expect;

  const processOrder: typeof workflows.processOrder;
  const chargeCard: typeof payments.chargeCard;
  const refund: typeof payments.refund;
  function sendEmail(to: string, text: string): Promise<void>;
  function sessionOf(request: Request): Promise<{ userId: string } | undefined>;
  function Orders(): null;

  const orderId: string;
  const runId: string;
  const tokenId: string;
  const csv: string;
  const emails: string[];
  const file: File;
  const response: Response;
}
