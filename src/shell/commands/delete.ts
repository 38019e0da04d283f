import { invalidArgument } from '../../core/arguments.js';
import { ValidationError } from '../../core/errors.js';
import { fansOf } from '../../store/incident.js';
import type { Command, Context } from '../command.js';
import { nearbyIds, nearbyRelationships } from '../nearby.js';
import { currentNode } from '../place.js';
import { wholeNumber } from '../syntax/options.js';

export const rmnode: Command = {
  summary: 'delete a node',
  usage: '[ID]',
  description: 'With no ID it deletes the current node, which then shows as (?) until you leave.',
  options: { f: { help: 'also if it has relationships, which are deleted with it' } },
  takes: [0, 1],
  async run(call) {
    const { graph, options } = call;
    const [given] = call.args;
    const { id } = await (given === undefined
      ? currentNode(call)
      : graph.nodes.get(wholeNumber(given, 'The id')));
    if ('f' in options) return graph.nodes.delete(id);
    if (await deleteIfBare(id, call)) return;
    const message = `The node ${id} has relationships. rmnode -f deletes them with it.`;
    throw new ValidationError('DELETE_RESTRICTED', message);
  },
  complete: nearbyIds,
};

export const rmrel: Command = {
  summary: 'delete a relationship',
  usage: 'ID',
  description: `It must be one of the current node's, as ls -v shows them, or the one that you stand on.
At the root it may be any.`,
  options: {
    d: { help: 'also delete the node at its other end, if that has no other relationship' },
    f: { help: 'changes nothing: no node can be cut off from the root' },
  },
  takes: [1, 1],
  async run(call) {
    const { graph, shell, options, args } = call;
    const { id, startId, endId } = await graph.relationships.get(
      wholeNumber(args[0] ?? '', 'The id'),
    );
    const { here } = shell;
    if (here && !(here.kind === 'node' ? [startId, endId] : [id]).includes(here.id)) {
      throw invalidArgument(`The relationship ${id} does not touch this place. See ls -v.`);
    }
    const near = 'd' in options ? (await currentNode(call)).id : undefined;
    await graph.relationships.delete(id);
    const far = near === startId ? endId : startId;
    if (near !== undefined && far !== near) await deleteIfBare(far, call);
  },
  complete: nearbyRelationships,
};

async function deleteIfBare(id: number, { graph, signal }: Context): Promise<boolean> {
  if ((await fansOf(graph.store, id, signal)).length > 0) return false;
  // Unlike nodes.delete(), this fails if someone has linked the node meanwhile.
  await graph.query('MATCH (n) WHERE id(n) = $id DELETE n', { id }, { signal });
  return true;
}
