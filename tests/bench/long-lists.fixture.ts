import { workflow } from "@stepwell/sdk";

export const echo = workflow({ id: "echo", run: async (input) => input });
