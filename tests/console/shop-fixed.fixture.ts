import { invoicing } from "./shop.fixture.ts";

export {
  importCatalog,
  nightlyReport,
  ping,
  processOrder,
  reviewRefund,
  sendReminder,
  shipOrder,
} from "./shop.fixture.ts";

export const syncInvoice = invoicing(() => 2);
