/** Why a browser cannot keep a database. Nothing here ever falls back to memory: that is for the caller to decide. */
export class StorageError extends Error {
  override name = "StorageError";
  readonly code: "unsupported" | "busy" | "full" | "newer_format";

  constructor(code: StorageError["code"], message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

const SQLITE_FULL = 13;

/** Whether an error of OPFS or SQLite says that the origin's quota is used up. */
export function isStorageFull(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  if (error instanceof StorageError) return error.code === "full";
  return error.name === "QuotaExceededError" || Reflect.get(error, "resultCode") === SQLITE_FULL;
}
