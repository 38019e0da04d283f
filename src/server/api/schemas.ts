/** A JSON Schema, as OpenAPI 3.1 takes it. */
export type Schema = Readonly<Record<string, unknown>>;

/** One of an object. A request's fields are checked against its `properties`. */
export type ObjectSchema = Schema & { readonly properties: Readonly<Record<string, Schema>> };

type Named = 'Value' | 'Properties' | 'Node' | 'Relationship' | 'Path' | 'FullPath' | 'Index';

export const TEXT: Schema = { type: 'string' };
export const LINK: Schema = { type: 'string', description: 'A URL' };
export const INTEGER: Schema = { type: 'integer' };
export const NUMBER: Schema = { type: 'number' };
export const FLAG: Schema = { type: 'boolean' };
export const ANYTHING: Schema = {};

export function named(name: Named | 'Error'): Schema {
  return { $ref: `#/components/schemas/${name}` };
}

export function listOf(items: Schema): Schema {
  return { type: 'array', items };
}

export function mapOf(values: Schema): Schema {
  return { type: 'object', additionalProperties: values };
}

export function oneOf(...choices: readonly string[]): Schema {
  return { type: 'string', enum: choices };
}

export function objectOf(
  required: Readonly<Record<string, Schema>>,
  optional: Readonly<Record<string, Schema>> = {},
): ObjectSchema {
  const properties = { ...required, ...optional };
  return {
    type: 'object',
    properties,
    required: Object.keys(required),
    additionalProperties: false,
  };
}

export const EXTENSION_LINKS = mapOf(mapOf(LINK));

/** The links of a node, as what follows its own URL. */
export const NODE_LINKS = {
  properties: '/properties',
  property: '/properties/{key}',
  create_relationship: '/relationships',
  all_relationships: '/relationships/all',
  incoming_relationships: '/relationships/in',
  outgoing_relationships: '/relationships/out',
  all_typed_relationships: '/relationships/all/{-list|&|types}',
  incoming_typed_relationships: '/relationships/in/{-list|&|types}',
  outgoing_typed_relationships: '/relationships/out/{-list|&|types}',
  traverse: '/traverse/{returnType}',
  paged_traverse: '/paged/traverse/{returnType}{?pageSize,leaseTime}',
};

export function links(...names: readonly string[]): Record<string, Schema> {
  return Object.fromEntries(names.map((name) => [name, LINK]));
}

const ENTITY = { self: LINK, data: named('Properties'), extensions: EXTENSION_LINKS };
const HIT = { indexed: LINK, score: NUMBER };

function pathOf(node: Schema, relationship: Schema): Schema {
  const parts = { nodes: listOf(node), relationships: listOf(relationship) };
  return objectOf({ start: node, end: node, ...parts, length: INTEGER }, { weight: NUMBER });
}

export const SCHEMAS: Record<Named | 'Error', Schema> = {
  Value: {
    description:
      'A string, a number, a boolean, {"$date": "…"}, {"$bigint": "…"}, {"$json": …}, or a list ' +
      'of one of those. A float has a fraction, as in 2.0.',
    type: ['string', 'number', 'boolean', 'array', 'object'],
  },
  Properties: mapOf(named('Value')),
  Node: objectOf({ ...ENTITY, ...links(...Object.keys(NODE_LINKS)) }, HIT),
  Relationship: objectOf(
    { ...ENTITY, type: TEXT, ...links('start', 'end', 'properties', 'property') },
    HIT,
  ),
  Path: pathOf(LINK, LINK),
  FullPath: pathOf(named('Node'), named('Relationship')),
  Index: { ...mapOf(TEXT), properties: { template: LINK }, required: ['template'] },
  Error: objectOf(
    { message: TEXT, exception: TEXT, fullname: TEXT, stacktrace: listOf(TEXT), code: TEXT },
    { line: INTEGER, column: INTEGER },
  ),
};
