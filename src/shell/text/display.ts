import type { GraphNode } from '../../core/graph-node.js';
import type { Path } from '../../core/path.js';
import type { Entity, Spot } from '../place.js';
import type { Variables } from '../variables.js';
import type { Part } from './output.js';
import { asPlainText } from './spell.js';

/** How much of a relationship is shown: nothing, its type, or its id too. */
export type Detail = 'quiet' | 'plain' | 'verbose';

interface Link {
  readonly id: number;
  readonly type: string;
}

/** Writes nodes, relationships and paths. */
export class Display {
  readonly #variables: Variables;
  readonly #me: Spot | undefined;

  /** @param me What is shown as `(me)` or `<me>`. */
  constructor(variables: Variables, me?: Spot) {
    this.#variables = variables;
    this.#me = me;
  }

  /** The value of the first property that the first possible pattern of TITLE_KEYS matches. */
  titleOf({ properties }: GraphNode): string | undefined {
    const keys = Object.keys(properties);
    for (const isTitle of this.#variables.titleKeys) {
      const key = keys.find(isTitle);
      if (key !== undefined) return [properties[key]].flat().map(titleText).join();
    }
    return undefined;
  }

  node(node: GraphNode | undefined | null): Part {
    return { text: `(${node ? this.#nameOf(node) : '?'})`, style: 'node' };
  }

  relationship({ id, type }: Link, detail: Detail): Part {
    const text = this.#isMe('relationship', id)
      ? '<me>'
      : { quiet: '', plain: `[:${type}]`, verbose: `[:${type},${id}]` }[detail];
    return { text, style: 'relationship' };
  }

  entity(entity: Entity | undefined | null): Part {
    return entity && 'type' in entity ? this.relationship(entity, 'verbose') : this.node(entity);
  }

  arrow(link: Link, outgoing: boolean, detail: Detail): Part[] {
    return [outgoing ? '-' : '<-', this.relationship(link, detail), outgoing ? '->' : '-'];
  }

  path({ start, nodes, relationships }: Path, detail: Detail): Part[] {
    const legs = relationships.flatMap((link, at) => [
      ...this.arrow(link, link.startId === nodes[at]?.id, detail),
      this.node(nodes[at + 1]),
    ]);
    return [this.node(start), ...legs];
  }

  #nameOf(node: GraphNode): string {
    if (this.#isMe('node', node.id)) return 'me';
    const title = this.titleOf(node);
    if (title === undefined) return String(node.id);
    const { titleLength } = this.#variables;
    const kept = [...title.slice(0, 2 * titleLength)].slice(0, titleLength).join('');
    return `${kept}${kept.length < title.length ? '...' : ''},${node.id}`;
  }

  #isMe(kind: Spot['kind'], id: number): boolean {
    return this.#me?.kind === kind && this.#me.id === id;
  }
}

/** The detail that `-q` and `-v` ask for. */
export function detailOf(options: Readonly<Partial<Record<string, string>>>): Detail {
  if ('q' in options) return 'quiet';
  return 'v' in options ? 'verbose' : 'plain';
}

function titleText(value: unknown): string {
  return typeof value === 'number' ? String(value) : (asPlainText(value) ?? '...');
}
