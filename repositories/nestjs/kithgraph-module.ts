import {
  Module,
  type DynamicModule,
  type FactoryProvider,
  type ModuleMetadata,
} from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import {
  checkFunction,
  checkList,
  checkOptions,
  invalidArgument,
} from '../../src/core/arguments.js';
import { describe } from '../../src/core/describe.js';
import type { Class } from '../../src/model/options.js';
import type { MigrateOptions } from '../../src/store/schema/migrate.js';
import { STORE_OPTIONS } from '../../src/store/store-options.js';
import { connect, type ConnectOptions } from '../connect.js';
import type { NodeEntity } from '../entity.js';
import type { Graph } from '../graph.js';
import { GraphLifetime } from './graph-lifetime.js';
import { graphToken, repositoryToken } from './tokens.js';

/** The options of `connect()`, and whether to migrate. */
export interface KithgraphModuleOptions extends ConnectOptions {
  /** Runs `migrate()` before anything is given the graph: `true`, or its options. */
  readonly migrate?: boolean | MigrateOptions<Graph> | undefined;
}

/** The options of `forRootAsync()`. */
export interface KithgraphModuleAsyncOptions {
  /** Tells this graph from the application's others. */
  readonly name?: string | undefined;
  /** The modules that export what `inject` names. */
  readonly imports?: ModuleMetadata['imports'];
  /** The providers that `useFactory` is called with. */
  readonly inject?: FactoryProvider['inject'];
  /** Gives the options. It is not called if a test overrides the graph. */
  readonly useFactory: (
    ...providers: never[]
  ) => KithgraphModuleOptions | Promise<KithgraphModuleOptions>;
}

const OPTIONS = ['models', 'migrate', ...STORE_OPTIONS];

/** Provides graphs and their repositories to a Nest application. */
export class KithgraphModule {
  /**
   * Connects at startup, provides the graph to every module, and closes it after all the other
   * shutdown hooks. Give a `name` to each graph but one.
   */
  static forRoot(
    options: KithgraphModuleOptions & Pick<KithgraphModuleAsyncOptions, 'name'> = {},
  ): DynamicModule {
    checkOptions(options, ['name', ...OPTIONS], 'forRoot()');
    const { name, ...rest } = options;
    return KithgraphModule.forRootAsync({ name, useFactory: () => rest });
  }

  /** Like `forRoot()`, with options that come from other providers. */
  static forRootAsync(options: KithgraphModuleAsyncOptions): DynamicModule {
    checkOptions(options, ['name', 'imports', 'inject', 'useFactory'], 'forRootAsync()');
    checkFunction(options?.useFactory, 'The useFactory of forRootAsync()');
    const { name, imports = [], inject = [], useFactory } = options;
    const lifetime: FactoryProvider<GraphLifetime> = {
      provide: GraphLifetime,
      inject: [ModulesContainer],
      useFactory: (modules: ModulesContainer) => new GraphLifetime(modules, name),
    };
    const graph: FactoryProvider<Graph> = {
      provide: graphToken(name),
      inject: [GraphLifetime, ...inject],
      useFactory: async (owner: GraphLifetime, ...providers: unknown[]) => {
        // Nest gives the providers that `inject` names, whose types the caller declared.
        const opened = await open(await useFactory(...(providers as never[])));
        owner.own(opened);
        return opened;
      },
    };
    const providers = [lifetime, graph];
    return { module: KithgraphModule, global: true, imports, providers, exports: [graph.provide] };
  }

  /** Provides the repositories of these models and `@RepositoryOf` classes to one module. */
  static forFeature(targets: readonly Class[], name?: string): DynamicModule {
    const providers = checkList(targets, 'The classes of forFeature()').map(
      (target): FactoryProvider => ({
        provide: repositoryToken(target, name),
        inject: [graphToken(name)],
        // repository() tells a model from a custom repository, and refuses any other class.
        useFactory: (graph: Graph) => graph.repository(target as Class<NodeEntity>),
      }),
    );
    return { module: KithgraphModule, providers, exports: providers.map((it) => it.provide) };
  }
}

Module({})(KithgraphModule);

async function open(options: KithgraphModuleOptions): Promise<Graph> {
  // A factory that forgot to return would otherwise connect to the default database.
  checkOptions(options ?? null, OPTIONS, 'The useFactory of forRootAsync()');
  const { migrate = false, ...rest } = options;
  if (typeof migrate !== 'boolean' && typeof migrate !== 'object') {
    throw invalidArgument(`migrate must be a boolean or options, not ${describe(migrate)}.`);
  }
  const graph = await connect(rest);
  try {
    if (migrate !== false) await graph.migrate(migrate === true ? {} : migrate);
    return graph;
  } catch (error) {
    await graph.close();
    throw error;
  }
}
