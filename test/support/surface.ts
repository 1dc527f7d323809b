// What programs can rely on, a line for each thing, so that a release can be compared with a later one.

interface Schema {
  type?: string;
  required?: string[];
  enum?: unknown[];
  properties?: Record<string, Schema>;
  items?: Schema;
  anyOf?: Schema[];
}

function* memberLines(at: string, schema: Schema): Generator<string> {
  if (schema.type !== undefined) yield `${at}: ${schema.type}`;
  for (const value of schema.enum ?? []) yield `${at} = ${value}`;
  for (const name of schema.required ?? []) yield `required: ${at} ${name}`;
  for (const other of schema.anyOf ?? []) yield* memberLines(at, other);
  if (schema.items) yield* memberLines(`${at}[]`, schema.items);
  for (const [name, member] of Object.entries(schema.properties ?? {})) yield* memberLines(`${at} ${name}`, member);
}

interface Method {
  parameters: { name: string }[];
  requestBody?: { content: Record<string, { schema: Schema }> };
}

/** Of an OpenAPI document. */
export function routeLines({ paths }: { paths: Record<string, Record<string, Method>> }) {
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters, requestBody }]) => [
      ...parameters.map(({ name }) => `${method} ${path} ?${name}`),
      ...(requestBody ? memberLines(`${method} ${path}`, requestBody.content['application/json'].schema) : []),
    ]),
  );
}
