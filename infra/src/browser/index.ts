export { StorageError } from "@stepwell/sdk/opfs";
export { type BrowserClient, type ConnectOptions, connect } from "./connect.ts";
