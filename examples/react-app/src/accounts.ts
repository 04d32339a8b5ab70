export const accounts = ["Sales", "Support"] as const;
export type Account = (typeof accounts)[number];
