export function explode(): never {
  throw new Error("thrown by the helper");
}
