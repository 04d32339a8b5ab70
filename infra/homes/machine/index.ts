export { backupServer, restoreServer } from "./data/backup.ts";
export { type EngineName, engineNames } from "./data/data-folder.ts";
export { type Server, type ServerOptions, startServer } from "./server.ts";
