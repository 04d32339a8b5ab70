// The entry file. What it exports is what gets deployed.
export { approveExpense } from "./approvals/approve-expense.ts";
export { importCsv } from "./customers/import-csv.ts";
export { syncCustomer } from "./customers/sync-customer.ts";
export { processOrder } from "./orders/process-order.ts";
export { nightlyReport } from "./reports/nightly-report.ts";
