import { Inject, type InjectionToken } from '@nestjs/common';
import { checkName, invalidArgument } from '../../src/core/arguments.js';
import { describe } from '../../src/core/describe.js';
import type { Class } from '../../src/model/options.js';
import { Graph } from '../graph.js';
import { Repository } from '../repository.js';

/** By constructor, since two classes may have one name. */
const repositoryTokens = new WeakMap<Class, Map<string | undefined, symbol>>();

/** The provider token of a graph. That of the graph with no name is the class `Graph`. */
export function graphToken(name?: string): InjectionToken {
  if (name === undefined) return Graph;
  return Symbol.for(`the graph named ${checkName(name, "A graph's name")}`);
}

/**
 * The provider token of a model's repository, or of a custom repository. On the graph with no
 * name, a custom repository's token is its class.
 */
export function repositoryToken(target: Class, name?: string): InjectionToken {
  if (typeof target !== 'function') {
    throw invalidArgument(
      `A repository is named by a model or a @RepositoryOf class, not ${describe(target)}. ` +
        'Look for files that import each other.',
    );
  }
  if (name === undefined && target.prototype instanceof Repository) return target;
  const tokens = repositoryTokens.get(target) ?? new Map<string | undefined, symbol>();
  const where =
    name === undefined ? '' : ` in the graph named ${checkName(name, "A graph's name")}`;
  const token = tokens.get(name) ?? Symbol(`the repository for ${target.name}${where}`);
  repositoryTokens.set(target, tokens.set(name, token));
  return token;
}

/** Injects a graph. The one with no name is also injected by its type, `Graph`. */
export function InjectGraph(name?: string): PropertyDecorator & ParameterDecorator {
  return Inject(graphToken(name));
}

/** Injects a repository that `KithgraphModule.forFeature()` provides. */
export function InjectRepository(
  target: Class,
  name?: string,
): PropertyDecorator & ParameterDecorator {
  return Inject(repositoryToken(target, name));
}
