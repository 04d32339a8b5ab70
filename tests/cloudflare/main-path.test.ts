import { describeOnCloudflare } from "./scenarios.suite.ts";

describeOnCloudflare(["platform/main-path"]);
