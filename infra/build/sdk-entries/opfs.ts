// `@stepwell/sdk/opfs`, with the names that it was released with.
export {
  deleteDatabases,
  isStorageFull,
  type OpenOptions,
  type OwnedDatabase,
  openDatabase,
  type SqliteModule,
  StorageError,
} from "@stepwell/control-plane/database/opfs";
