// This file is only compiled, and only with `strictNullChecks`: without it, `undefined` is a value of every type.
import { createClient } from "@stepwell/sdk/client";
import type * as workflows from "../workflows.fixture.ts";

// @ts-expect-error A missing input.
await createClient<typeof workflows>().triggerAndWait("double");
