export { backupServer, restoreServer } from "./backup.ts";
export { type EngineName, engineNames } from "./data-folder.ts";
export { type Server, type ServerOptions, startServer } from "./server.ts";
