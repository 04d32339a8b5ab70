export { migrateDatabase } from "./database.ts";
