import { Costs } from '../../algorithms/paths/costs.js';
import { Estimates, type StoredEstimate } from '../../algorithms/paths/estimates.js';
import type { AStarFinder, DijkstraFinder, PathFinder } from '../../algorithms/paths/finders.js';
import { missing, withStatus } from '../http-error.js';
import { ok } from '../reply.js';
import { entityIn, idIn } from './entities.js';
import { Field } from './fields.js';
import { DATA, type Call, type Operation } from './operation.js';
import { INTEGER, LINK, listOf, named, NUMBER, objectOf, oneOf, TEXT } from './schemas.js';
import { depthOf, following, WAYS, waysOf } from './search-fields.js';

const BY_LENGTH = { shortestPath: 'shortest', allSimplePaths: 'simple', allPaths: 'all' } as const;
const ALGORITHMS = ['shortestPath', 'allSimplePaths', 'allPaths', 'dijkstra', 'aStar'] as const;

const ON_PLANE = objectOf({ x: TEXT, y: TEXT });
const ON_EARTH = objectOf({ latitude: TEXT, longitude: TEXT });
const BODY = objectOf(
  { to: LINK },
  {
    algorithm: oneOf(...ALGORITHMS),
    max_depth: INTEGER,
    relationships: WAYS,
    cost_property: TEXT,
    default_cost: NUMBER,
    estimate: { anyOf: [ON_PLANE, ON_EARTH], description: 'For aStar, the keys of coordinates' },
  },
);

export const PATHS: readonly Operation[] = [
  {
    method: 'POST',
    path: `${DATA}/node/{id}/path`,
    name: 'findPath',
    summary: 'Find one path to another node',
    transaction: 'own',
    body: BODY,
    answers: {
      200: ['The path', named('Path')],
      404: 'There is none, or a node or a cost is missing',
    },
    async run(call) {
      const path = await finderOf(call)
        .first({ signal: call.signal })
        .catch(withStatus(404, 'INVALID_COST'));
      if (path === null)
        throw missing('There is no such path. Note that max_depth is 1 by default.');
      return ok(call.shapes.path(path));
    },
  },
  {
    method: 'POST',
    path: `${DATA}/node/{id}/paths`,
    name: 'findPaths',
    summary: 'Find all paths to another node',
    transaction: 'own',
    body: BODY,
    answers: {
      200: ['The paths', listOf(named('Path'))],
      400: 'The other node or a cost is missing, or the body is at fault',
    },
    async run(call) {
      const { shapes, signal, exchange } = call;
      await entityIn(call, 'node');
      const paths = await finderOf(call)
        .limit(exchange.settings.limits.results + 1)
        .toArray({ signal })
        .catch(withStatus(400, 'NOT_FOUND'));
      return ok(shapes.list(paths, (path) => shapes.path(path)));
    },
  },
];

function finderOf(call: Call): PathFinder | DijkstraFinder | AStarFinder {
  const { paths } = call.graph;
  const field = new Field(call.body()).fields(BODY);
  const [start, end] = [idIn(call, 'node'), field('to').id()];
  const algorithm = field('algorithm').given?.choice(ALGORITHMS) ?? 'shortestPath';
  const ways = waysOf(field('relationships'));
  if (algorithm !== 'dijkstra' && algorithm !== 'aStar') {
    const depth = depthOf(field('max_depth'), call.exchange.settings.limits) ?? 1;
    return following(paths[BY_LENGTH[algorithm]](start, end).maxDepth(depth), ways);
  }
  const cost = Costs.property(field('cost_property').text(), field('default_cost').given?.number());
  return algorithm === 'dijkstra'
    ? following(paths.dijkstra(start, end, cost), ways)
    : following(paths.aStar(start, end, cost, estimateOf(field('estimate'))), ways);
}

function estimateOf(given: Field): StoredEstimate {
  if (!given.given)
    throw given.mustBe('{"x": KEY, "y": KEY} or {"latitude": KEY, "longitude": KEY}');
  const onPlane = given.object().has('x');
  const field = given.fields(onPlane ? ON_PLANE : ON_EARTH);
  return onPlane
    ? Estimates.euclidean(field('x').text(), field('y').text())
    : Estimates.geographic(field('latitude').text(), field('longitude').text());
}
