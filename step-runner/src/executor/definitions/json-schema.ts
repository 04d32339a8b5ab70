import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";
import type { Json } from "@stepwell/sdk/values";

/** The parts of zod's own description of a schema that matter here. The tenant's zod is not ours to import. */
interface ZodNode {
  _zod: { def: ZodDefinition };
}

interface ZodDefinition {
  type?: string;
  coerce?: boolean;
  check?: string;
  pattern?: RegExp;
  defaultValue?: unknown;
  in?: ZodNode;
  checks?: ZodNode[];
}

/** A manifest's `field` with the JSON Schema of `schema`, or no field if there is none. */
export function jsonSchemaField(
  field: string,
  schema: StandardSchemaV1 | undefined,
  side: "input" | "output",
): Record<string, Json> {
  const standard: (StandardSchemaV1.Props & Partial<StandardJSONSchemaV1.Props>) | undefined = schema?.["~standard"];
  try {
    const converted = standard?.jsonSchema?.[side]({
      target: "draft-2020-12",
      libraryOptions: { unrepresentable: "any", override: adjustZodNode },
    });
    return converted ? { [field]: JSON.parse(JSON.stringify(converted)) } : {};
  } catch {
    // JSON Schema cannot express this schema, which still checks the input before the first step.
    return {};
  }
}

/** Corrects one node of the JSON Schema that zod makes. */
function adjustZodNode({ zodSchema, jsonSchema }: { zodSchema: ZodNode; jsonSchema: Record<string, unknown> }): void {
  const { def } = zodSchema._zod;
  // A default such as `() => new Date()` would make the manifest differ each time the bundle is loaded.
  const [first, second] = [def.defaultValue, def.defaultValue];
  if (first instanceof Date || (typeof first !== "bigint" && JSON.stringify(first) !== JSON.stringify(second)))
    delete jsonSchema.default;
  // The trigger does not check a node with this mark, so that it never refuses what the schema would accept.
  if (acceptsMoreThanJsonSchema(def)) jsonSchema["x-lenient"] = true;
}

function acceptsMoreThanJsonSchema(def: ZodDefinition): boolean {
  if (def.coerce || def.type === "catch" || def.in?._zod.def.type === "transform") return true;
  const rules = [def, ...(def.checks ?? []).map((check) => check._zod.def)];
  return rules.some(({ check, pattern }) => check === "overwrite" || /[imsv]/.test(pattern?.flags ?? ""));
}
