export { StorageError } from "@stepwell/control-plane/database/opfs";
export { type BrowserClient, type ConnectOptions, connect } from "./connect.ts";
