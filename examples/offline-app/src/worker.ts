import { serveWorkflows } from "stepwell/browser/worker";
import * as workflows from "./workflows.ts";

serveWorkflows(workflows);
