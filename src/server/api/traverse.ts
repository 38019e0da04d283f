import type { TraversalPath } from '../../algorithms/expansion.js';
import type { Path } from '../../core/path.js';
import { ok } from '../reply.js';
import type { Entity } from './entities.js';
import { Field } from './fields.js';
import { DATA, type Call, type Operation } from './operation.js';
import { listOf, named } from './schemas.js';
import type { Shapes } from './shapes.js';
import { TRAVERSAL, walkOf } from './traversal-body.js';

export const RETURN_TYPES = ['node', 'relationship', 'path', 'fullpath'] as const;

export type ResultType = (typeof RETURN_TYPES)[number];

export const RESULTS = listOf({
  anyOf: [named('Node'), named('Relationship'), named('Path'), named('FullPath'), { type: 'null' }],
});

export const TRAVERSE: Operation = {
  method: 'POST',
  path: `${DATA}/node/{id}/traverse/{returnType}`,
  name: 'traverse',
  summary: 'Walk from a node',
  transaction: 'own',
  body: TRAVERSAL,
  answers: { 200: ['One result for each path', RESULTS] },
  async run(call) {
    const { shapes, signal, exchange } = call;
    const type = resultTypeIn(call);
    const { traverser, runsCypher } = await walkOf(call);
    const walk = (): Promise<TraversalPath[]> =>
      traverser.limit(exchange.settings.limits.results + 1).toArray({ signal });
    const paths = await (runsCypher ? exchange.reading(walk) : walk());
    return ok(
      shapes.list(paths, (path) => {
        if (type === 'node') return shapes.entity(path.end);
        return resultOf(shapes, type, type === 'relationship' ? path.lastRelationship : path);
      }),
    );
  },
};

export function resultTypeIn(call: Call): ResultType {
  return new Field(call.part('returnType').toLowerCase(), 'The return type').choice(RETURN_TYPES);
}

/** @param result Nothing for the last relationship of a path that has none. */
export function resultOf(
  shapes: Shapes,
  type: ResultType,
  result: Entity | Path | undefined,
): string {
  if (result === undefined) return 'null';
  return 'id' in result ? shapes.entity(result) : shapes.path(result, type === 'fullpath');
}
