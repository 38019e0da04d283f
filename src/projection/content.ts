import { checkList, checkName, checkOptions, type CallOptions } from '../core/arguments.js';
import type { Needs } from '../core/graph-source.js';
import { ANY_LABELS, type LabelTest } from '../core/labels.js';
import { coversTypes, type Types } from '../core/ways.js';

/** What `graph.project()` keeps in memory, beside the id and labels of every node. */
export interface ProjectionOptions extends CallOptions {
  /** The relationship types. With none, all. */
  readonly types?: readonly string[] | undefined;
  /** The relationship properties that searches use as costs. */
  readonly weights?: readonly string[] | undefined;
  /** The node properties that estimates read, such as coordinates. */
  readonly nodeProperties?: readonly string[] | undefined;
}

/** The part of the graph that is held in memory. */
export interface Content {
  readonly types: Types;
  /** A live projection holds every node. One that is loaded for a single analysis need not. */
  readonly labels: LabelTest;
  readonly weights: readonly string[];
  readonly nodeProperties: readonly string[];
}

export function contentOf(options: ProjectionOptions = {}): Content {
  checkOptions(options, ['types', 'weights', 'nodeProperties', 'signal'], 'project()');
  const names = (option: Exclude<keyof ProjectionOptions, 'signal'>): string[] => {
    const list = checkList(options[option] ?? [], `The ${option} of project()`);
    return [...new Set(list.map((name) => checkName(name, `Each of the ${option} of project()`)))];
  };
  const types = names('types');
  return {
    types: types.length === 0 ? 'all' : types,
    labels: ANY_LABELS,
    weights: names('weights'),
    nodeProperties: names('nodeProperties'),
  };
}

/** What is loaded for one search or analysis that no projection covers. */
export function contentFor(wanted: Omit<Needs, 'nodes'> & { labels?: LabelTest }): Content {
  const { types, labels = ANY_LABELS, cost, nodeProperties = [] } = wanted;
  return { types, labels, weights: cost === undefined ? [] : [cost], nodeProperties };
}

export function covers(content: Content, needs: Omit<Needs, 'nodes'>): boolean {
  const { types, cost, nodeProperties = [] } = needs;
  return (
    coversTypes(content.types, types) &&
    (cost === undefined || content.weights.includes(cost)) &&
    nodeProperties.every((key) => content.nodeProperties.includes(key))
  );
}
