import { checkName, invalidArgument } from '../../core/arguments.js';
import { quote } from '../../core/describe.js';
import { NotFoundError } from '../../core/errors.js';
import { splitStored } from '../../core/values/decode.js';
import { columnIs, FIRST, scan, where } from '../../query/steps.js';
import { lockRecords } from '../../store/lock-records.js';
import { updateOne } from '../../store/update.js';
import type { Call, Command } from '../command.js';
import { current, currentNode, findCurrent, spotOf, tableOf } from '../place.js';
import { readTyped, VALUE_TYPES } from '../syntax/values.js';
import { labelsIn } from './create.js';

export const set: Command = {
  summary: 'set a property, or add labels',
  usage: 'KEY VALUE',
  description: `The types are ${VALUE_TYPES.slice(0, 8).join(', ')},
${VALUE_TYPES.slice(8).join(', ')}. With [] after the type, VALUE is a list.`,
  options: {
    t: { value: 'TYPE', help: 'the type of the value; String by default' },
    l: { value: 'LABELS', help: 'add these labels instead, as in Person:Actor' },
  },
  examples: ['set name "Ann Lee"', 'set -t int age 29', 'set -t double[] scores [1.4, 13]'],
  takes: [0, 2],
  async run(call) {
    const { graph, options } = call;
    const [key, text] = call.args;
    if (options.l !== undefined && key === undefined) {
      await graph.nodes.addLabels(await currentNode(call), labelsIn(options.l));
    } else if (options.l === undefined && key !== undefined && text !== undefined) {
      const value = readTyped(options.t ?? 'String', text);
      const { kind, id } = spotOf(await current(call));
      await tableOf(graph, kind).update(id, { [key]: value });
    } else throw invalidArgument('set takes KEY VALUE, or else -l LABELS. See man set.');
  },
  complete: firstKey,
};

export const rm: Command = {
  summary: 'remove a property, or labels',
  usage: 'KEY',
  options: { l: { help: 'KEY names labels, as in Person:Actor' } },
  takes: [1, 1],
  async run(call) {
    const { graph, out, options } = call;
    const [key = ''] = call.args;
    if ('l' in options) {
      await graph.nodes.removeLabels(await currentNode(call), labelsIn(key));
      return;
    }
    const entity = await current(call);
    if (!Object.hasOwn(entity.properties, key)) out.line(`There is no property ${quote(key)}.`);
    else await tableOf(graph, spotOf(entity).kind).update(entity, { [key]: null });
  },
  complete: firstKey,
};

export const mv: Command = {
  summary: 'rename a property',
  usage: 'KEY NEWKEY',
  options: { o: { help: 'overwrite NEWKEY if it exists' } },
  takes: [2, 2],
  async run(call) {
    const { store } = call.graph;
    const [from = '', to = ''] = call.args.map((key) => checkName(key, 'A key'));
    const { kind, id } = spotOf(await current(call));
    // The stored text is moved, since a value that is read and written back may change its type.
    const record = (await lockRecords(store, kind, [id])).get(id);
    const texts = splitStored(record?.properties ?? '{}');
    const text = texts.get(from);
    if (text === undefined) throw new NotFoundError(`There is no property ${quote(from)}.`);
    if (texts.has(to) && !('o' in call.options)) {
      throw invalidArgument(`The property ${quote(to)} exists. mv -o overwrites it.`);
    }
    if (from === to) return;
    const patch = { set: new Map([[to, text]]), remove: [from], increments: [] };
    await updateOne(store, kind, [scan(kind), where(columnIs(FIRST, 'id', id))], patch);
  },
  complete: firstKey,
};

async function firstKey(call: Call): Promise<string[]> {
  return call.args.length > 0 ? [] : Object.keys((await findCurrent(call))?.properties ?? {});
}
