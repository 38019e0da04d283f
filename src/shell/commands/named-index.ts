import { invalidArgument } from '../../core/arguments.js';
import { quote } from '../../core/describe.js';
import { NotFoundError } from '../../core/errors.js';
import { TABLES, type Table } from '../../core/records.js';
import type { GraphIndex } from '../../search/graph-index.js';
import type { IndexOptions } from '../../search/index-options.js';
import type { IndexValue } from '../../search/values.js';
import type { Call, Command } from '../command.js';
import { current, spotOf, type Entity } from '../place.js';
import { spell } from '../syntax/options.js';
import { readMap } from '../syntax/values.js';
import { runForEach } from './each-hit.js';
import { list } from './ls.js';

interface Action {
  readonly usage: string;
  readonly help: string;
  run(call: Call, ...args: string[]): Promise<void>;
}

const ACTIONS: Readonly<Record<string, Action>> = {
  g: {
    usage: 'NAME KEY VALUE',
    help: 'find what has exactly this value',
    async run(call, name, key, value) {
      await show(await (await existing(call, name)).get(key, value), call);
    },
  },
  q: {
    usage: 'NAME [KEY] QUERY',
    help: "search in Lucene's syntax",
    async run(call, name, first, second?: string) {
      const found = await existing(call, name);
      const hits = await (second === undefined ? found.query(first) : found.query(first, second));
      await show(
        hits.map((hit) => hit.entity),
        call,
      );
    },
  },
  i: {
    usage: 'NAME KEY [VALUE]',
    help: "add the current place, by default under that property's value",
    async run(call, name, key, given?: string) {
      const entity = await current(call);
      if (given === undefined && !Object.hasOwn(entity.properties, key)) {
        throw new NotFoundError(`There is no property ${quote(key)}. Give a value after the key.`);
      }
      // add() refuses a value that cannot be indexed.
      const value = given ?? (entity.properties[key] as IndexValue);
      await (await open(call, name)).add(entity, key, value);
    },
  },
  r: {
    usage: 'NAME [KEY [VALUE]]',
    help: "remove the current place's entries",
    async run(call, name, key?: string, value?: string) {
      await (await existing(call, name)).remove(await current(call), key, value);
    },
  },
  create: {
    usage: 'NAME [JSON]',
    help: 'create an index, as with {type: fulltext}',
    async run(call, name, json?: string) {
      await open(call, name, configOf(readMap(json, 'The configuration')));
    },
  },
  delete: {
    usage: 'NAME',
    help: 'delete an index',
    run: async (call, name) => (await existing(call, name)).delete(),
  },
  'get-config': {
    usage: 'NAME',
    help: 'show how it is set up',
    async run(call, name) {
      call.out.text(`${JSON.stringify((await existing(call, name)).config, null, 2)}\n`);
    },
  },
  'set-config': {
    usage: 'NAME KEY [VALUE]',
    help: 'change or reset one setting, and analyse all entries anew',
    async run(call, name, key, value?: string) {
      const found = await existing(call, name);
      // The other settings have their defaults from the type.
      const kept = key === 'type' ? { provider: found.config.provider } : found.config;
      if (key === 'type' && (value ?? 'exact') === found.config.type) return;
      await found.reconfigure({ ...kept, ...configOf({ [key]: value }) });
    },
  },
  indexes: {
    usage: '',
    help: 'list the indexes',
    async run(call) {
      for (const kind of 't' in call.options ? [kindOf(call)] : TABLES) {
        call.out.line(kind === 'node' ? 'Node indexes:' : 'Relationship indexes:');
        for (const { name } of await call.graph.indexes.list(kind)) call.out.line(`  ${name}`);
      }
    },
  },
};

export const index: Command = {
  summary: 'search and change named indexes',
  usage: '[NAME ...]',
  description: 'It takes one of the first nine options, each with the arguments that it names.',
  options: {
    ...Object.fromEntries(
      Object.entries(ACTIONS).map(([name, { usage, help }]) => [
        name,
        { help: usage ? `${usage}: ${help}` : help },
      ]),
    ),
    t: { choices: ['Node', 'Relationship'], help: 'the kind of index' },
    c: { value: 'COMMANDS', help: 'run these for each hit, whose id is $i' },
    cd: { help: 'go to the one hit; implies -g' },
    ls: { help: 'list each hit; implies -g' },
  },
  examples: ['index -i people name', 'index -q people name:A*', 'index --cd people name Ann'],
  takes: [0, Infinity],
  run(call) {
    const { options, args } = call;
    const usesHits = 'cd' in options || 'ls' in options;
    const given = Object.keys(ACTIONS).filter((name) => name in options);
    const [name = usesHits ? 'g' : ''] = given;
    const action = ACTIONS[name];
    if (!action || given.length > 1) {
      throw invalidArgument(`index needs one of ${Object.keys(ACTIONS).map(spell).join(', ')}.`);
    }
    if ((usesHits || 'c' in options) && name !== 'g' && name !== 'q') {
      throw invalidArgument('-c, --cd and --ls go only with -g or -q.');
    }
    const words = action.usage.match(/\S+/g) ?? [];
    const needed = words.filter((word) => !word.startsWith('['));
    if (args.length < needed.length || args.length > words.length) {
      throw invalidArgument(`index ${spell(name)} takes ${action.usage || 'no arguments'}.`);
    }
    return action.run(call, ...args);
  },
  async complete(call) {
    if (call.args.length > 0) return [];
    return (await call.graph.indexes.list(kindOf(call))).map(({ name }) => name);
  },
};

function kindOf({ options, shell }: Call): Table {
  if ('t' in options) return options.t === 'Node' ? 'node' : 'relationship';
  return 'i' in options || 'r' in options ? (shell.here?.kind ?? 'node') : 'node';
}

async function existing(call: Call, name: string): Promise<GraphIndex<Entity>> {
  const found = await call.graph.indexes.find(kindOf(call), name);
  if (found) return found;
  throw new NotFoundError(`There is no ${kindOf(call)} index ${quote(name)}. See index --indexes.`);
}

function open(call: Call, name: string, config?: IndexOptions): Promise<GraphIndex<Entity>> {
  return call.graph.indexes[kindOf(call) === 'node' ? 'forNodes' : 'forRelationships'](
    name,
    config,
  );
}

/** Takes Neo4j's spelling too. The index checks each setting. */
function configOf(given: Readonly<Record<string, unknown>>): IndexOptions {
  const settings = Object.entries(given).map(([key, value]): [string, unknown] => {
    if (key === 'provider' && value === 'lucene') return [key, 'postgres'];
    if (key !== 'to_lower_case' && key !== 'toLowerCase') return [key, value];
    return ['toLowerCase', value === 'true' || value === 'false' ? value === 'true' : value];
  });
  return Object.fromEntries(settings);
}

async function show(hits: readonly Entity[], call: Call): Promise<void> {
  const { shell, out, options, signal } = call;
  if ('cd' in options) {
    const [hit] = hits;
    if (!hit) throw new NotFoundError('Nothing was found to go to.');
    if (hits.length > 1) throw invalidArgument(`--cd needs one hit, and there are ${hits.length}.`);
    shell.go(spotOf(hit));
  }
  if (options.c !== undefined) await runForEach(hits, options.c, call);
  if (!('ls' in options) && ('c' in options || 'cd' in options)) return;
  for (const hit of hits) {
    out.line(shell.display.entity(hit));
    if ('ls' in options) await list(hit, { ...call, options: {} });
    await out.pace(signal);
  }
}
