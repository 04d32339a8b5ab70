export { deleteDatabases, type OpenOptions, type OwnedDatabase, openDatabase, type SqliteModule } from "./database.ts";
export { isStorageFull, StorageError } from "./errors.ts";
