export { type ControlPlane, createControlPlane } from "./control-plane.ts";
export type { SqlDriver, SqlRows, SqlStatement } from "./database/database.ts";
export { libsqlDriver } from "./database/libsql.ts";
export { migrate } from "./database/migrate.ts";
export type { AcceptSocket, BlobStore, ControlPlaneOptions, Socket, SocketListener } from "./options.ts";
