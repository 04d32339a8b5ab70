import { createHooks } from "@stepwell/sdk/react";
import type * as workflows from "../workflows.ts";

/** Typed from the workflow, none of whose code reaches the page. */
export const imports = createHooks<typeof workflows>().workflow("import-contacts");
