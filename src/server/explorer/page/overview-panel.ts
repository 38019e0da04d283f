import { SAMPLE, type Overview, type Tally } from '../wire.js';
import { call } from './api.js';
import { swatch } from './colours.js';
import { button, fill, list, make, name, note, onPress, part, type Child } from './dom.js';
import { Task } from './task.js';
import { cypherName, estimate, figure } from './wording.js';

/** The labels and types with their counts. Choosing one runs a query for some of them. */
export class OverviewPanel {
  readonly #task = new Task(part('div', 'overview-state'));
  readonly #run: (query: string) => unknown;
  #sample = '';

  constructor(run: (query: string) => unknown) {
    this.#run = run;
    onPress('refresh', () => this.load());
    onPress('sample', () => run(this.#sample));
  }

  load(exact = false): Promise<void> {
    return this.#task.run('Counting…', async (signal) => {
      this.#render(await call('overview', { exact }, signal));
    });
  }

  #render({ schema, readOnly, nodes, relationships }: Overview): void {
    document.title = `${schema} · kithgraph`;
    fill(part('span', 'schema'), schema !== 'kithgraph' && name(schema));
    part('span', 'read-only').hidden = !readOnly;
    part('div', 'no-data').hidden = nodes.total > 0;
    part('div', 'first-steps').hidden = nodes.total === 0;
    const nodesOf = (test: string): string => `MATCH (n${test}) RETURN n LIMIT ${SAMPLE}`;
    const pathsOf = (test: string): string => `MATCH p = ()-[${test}]->() RETURN p LIMIT ${SAMPLE}`;
    this.#sample = relationships.total > 0 ? 'MATCH p = ()-->() RETURN p LIMIT 50' : nodesOf('');
    fill(part('div', 'labels'), ...this.#tally(nodes, 'nodes', nodesOf, swatch));
    const dash = (): Child => make('span', 'dash');
    fill(part('div', 'types'), ...this.#tally(relationships, 'relationships', pathsOf, dash));
    const exactly = button('link', () => this.load(true), 'Count exactly');
    const estimated = nodes.estimated || relationships.estimated;
    fill(
      part('div', 'estimated'),
      estimated && note('From a sample, which can miss rare names. ', exactly),
    );

    const choice = part('select', 'path-type');
    const { value } = choice;
    const options = relationships.names.map(
      ([type]) => new Option(type, type, false, type === value),
    );
    fill(choice, new Option('Any type', ''), ...options);
  }

  #tally(
    { total, names, unlisted, estimated }: Tally,
    noun: string,
    query: (test: string) => string,
    mark: (name: string) => Child,
  ): Child[] {
    if (total === 0) return [note(`No ${noun} yet.`)];
    const row = (test: string, count: number, ...children: Child[]): HTMLElement => {
      const text = estimated ? estimate(count) : figure(count);
      return button('row', () => this.#run(query(test)), ...children, make('span', 'count', text));
    };
    const rows = names.map(([it, count]) => row(`:${cypherName(it)}`, count, mark(it), name(it)));
    return [
      list([row('', total, make('span', 'name', `All ${noun}`)), ...rows]),
      unlisted > 0 && note(`And ${figure(unlisted)} rarer.`),
    ];
  }
}
