export { type Encoded, ValueError, type ValueMeta } from "./annotations.ts";
export { byteLength, fromBase64, splitText, toBase64 } from "./bytes.ts";
export { decode } from "./decode.ts";
export { type Duration, parseDuration, tryParseDuration } from "./duration.ts";
export { encode } from "./encode.ts";
export { getOwn, isRecord, type Json, setOwn } from "./json.ts";
export { limits, overLimit } from "./limits.ts";
export { exceeds, fromFields, type Packed, pack, toEncoded, toFields, unpack, type ValueFields } from "./packed.ts";
