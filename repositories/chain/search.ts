import { checkOptions } from '../../src/core/arguments.js';
import { quote } from '../../src/core/describe.js';
import { ModelError } from '../../src/core/errors.js';
import { declaredIndex, type Declaration } from '../../src/model/declaration.js';
import { searchDeclaration } from '../../src/model/declarations-of.js';
import type { Model } from '../../src/model/model.js';
import { loadAnalyzer } from '../../src/search/analyzer.js';
import { EVERY_KEY } from '../../src/search/query/index-query.js';
import { loadParser, readQuery, SYNTAX_OPTIONS } from '../../src/search/query/read-query.js';
import type { SyntaxOptions } from '../../src/search/query/read-query.js';
import { toMatch, type Searchable } from '../../src/search/query/to-match.js';
import { invalidQuery, withStep, type ChainState } from './state.js';

const searchables = new WeakMap<Model, Searchable>();

/** Loads what `search()` needs, if any model has a use for it, since a chain is built at once. */
export async function prepareSearch(declarations: readonly Declaration[]): Promise<void> {
  for (const declaration of declarations) {
    if (declaration.kind !== 'search') continue;
    await Promise.all([loadParser(), loadAnalyzer(declaration.analysis)]);
  }
}

export function addSearch(
  state: ChainState,
  model: Model,
  query: unknown,
  options: SyntaxOptions = {},
): ChainState {
  checkOptions(options, SYNTAX_OPTIONS, 'search()');
  const searchable = searchables.get(model) ?? searchableOf(model);
  searchables.set(model, searchable);
  const match = toMatch(readQuery(query, options, EVERY_KEY), searchable);
  return withStep(state, { kind: 'search', match });
}

/** A query names properties as the class does, whatever their stored keys. */
function searchableOf(model: Model): Searchable {
  const fields = [...model.properties.keys()].flatMap((name) => {
    const it = searchDeclaration(model, name);
    if (it === undefined) return [];
    return [{ name, field: { index: declaredIndex(it), key: it.key }, analysis: it.analysis }];
  });
  if (fields.length === 0) {
    throw new ModelError(
      `${model.name} has nothing to search. Give a property the option search: 'fulltext'.`,
    );
  }
  return {
    all: { kind: 'owned', owner: model.owner },
    fieldsOf(key) {
      const named = fields.filter(({ name }) => key === EVERY_KEY || key === name);
      if (named.length > 0) return named;
      const names = fields.map(({ name }) => name).join(', ');
      throw invalidQuery(`${model.name} cannot be searched by ${quote(key)}. It can by: ${names}.`);
    },
  };
}
