import { errorBody } from "@stepwell/sdk/api";
import * as z from "zod";
import type { Dependencies } from "../dependencies.ts";
import { type Route, route } from "../http/route.ts";

const ANY_METHOD = ["get", "post", "put", "patch", "delete"];
const SIGNATURE_HEADERS = ["stepwell-timestamp", "stepwell-nonce", "stepwell-signature"];

export function openApiRoutes(deps: Dependencies, allRoutes: () => readonly Route[]): Route[] {
  let document: object | undefined;
  return [
    route("GET", "/openapi.json", {
      summary: "This document",
      access: "public",
      answer: z.custom<object>().meta({ type: "object" }),
      handle: () => (document ??= openApiDocument(allRoutes(), deps.publicUrl())),
    }),
  ];
}

function openApiDocument(routes: readonly Route[], serverUrl: string): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) {
    const path = route.path.replace(/:(\w+)(\{[^/]*\})?/g, "{$1}").replace(/\*$/, "{path}");
    for (const method of route.method === "ALL" ? ANY_METHOD : [route.method.toLowerCase()]) {
      paths[path] = { ...paths[path], [method]: operationOf(route, method, path) };
    }
  }
  const error = { description: "The cause and the fix", content: contentOf(errorBody, "output") };
  return {
    openapi: "3.1.0",
    info: { title: "Stepwell", version: "1", description: "Durable workflows. Times are epoch milliseconds." },
    servers: [{ url: serverUrl }],
    paths,
    components: {
      securitySchemes: {
        bearer: { type: "http", scheme: "bearer", description: "A key, a token or the operator key" },
      },
      responses: { error },
    },
  };
}

function operationOf(route: Route, method: string, path: string): object {
  const text = { type: "string" };
  const query = route.query ? schemaOf(route.query, "input") : {};
  const body = route.body ?? route.accepts;
  const words = path.match(/\{?[a-z]+/gi)?.filter((word) => word !== "api") ?? [];
  return {
    operationId:
      method +
      words
        .map((word) => word.replace(/^\{?(.)/, (start, first) => (start === first ? "" : "By") + first.toUpperCase()))
        .join(""),
    summary: route.summary,
    description: whoMay(route),
    tags: words.slice(0, 1),
    security: route.access === "public" ? [] : [{ bearer: [] }],
    parameters: [
      ...Array.from(path.matchAll(/\{(\w+)\}/g), ([, name]) => ({ name, in: "path", required: true, schema: text })),
      ...Object.entries(query.properties ?? {}).map(([name, schema]) => ({
        name,
        in: "query",
        required: query.required?.includes(name) ?? false,
        schema,
      })),
      ...(route.signed ? SIGNATURE_HEADERS.map((name) => ({ name, in: "header", required: true, schema: text })) : []),
      ...(method === "post" ? [{ name: "Idempotency-Key", in: "header", required: false, schema: text }] : []),
    ],
    ...(body && method !== "get" && { requestBody: { content: contentOf(body, "input") } }),
    responses: {
      200: { description: "Success", content: contentOf(route.answer, "output") },
      default: { $ref: "#/components/responses/error" },
    },
  };
}

function whoMay({ access, token }: Route): string {
  if (access === "public") return "Needs no key.";
  if (access === "any") return "Needs any credential.";
  if (access === "operator") return "Needs the operator key.";
  return `Needs a key with at least the ${access} role${token ? `, or a token that can ${token}` : ""}.`;
}

function contentOf(content: z.ZodType | string, io: "input" | "output"): object {
  return typeof content === "string" ? { [content]: {} } : { "application/json": { schema: schemaOf(content, io) } };
}

function schemaOf(schema: z.ZodType, io: "input" | "output"): z.core.JSONSchema.BaseSchema {
  const { $schema: _, ...rest } = z.toJSONSchema(schema, {
    io,
    unrepresentable: "any",
    override({ jsonSchema }) {
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      // Answers gain fields over time, and a generated client must not refuse them.
      if (io === "output" && jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
    },
  });
  return rest;
}
