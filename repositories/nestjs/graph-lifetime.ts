import { setImmediate as nextTurn } from 'node:timers/promises';
import type { InjectionToken, OnApplicationShutdown } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { invalidArgument } from '../../src/core/arguments.js';
import { quote } from '../../src/core/describe.js';
import type { Graph } from '../graph.js';
import { graphToken } from './tokens.js';

/** Closes the graph that a module opened. One that a test put in its place is left open. */
export class GraphLifetime implements OnApplicationShutdown {
  readonly #modules: ModulesContainer;
  #graph: Graph | undefined;

  constructor(modules: ModulesContainer, name: string | undefined) {
    this.#modules = modules;
    const token: InjectionToken = graphToken(name);
    const [host, rival] = [...modules.values()].filter(
      (module) => module.hasProvider(GraphLifetime) && module.hasProvider(token),
    );
    if (rival !== undefined) {
      const how = name === undefined ? 'with no name' : `as ${quote(name)}`;
      throw invalidArgument(
        `KithgraphModule is set up twice ${how}. ` +
          'Import forRoot() once, or give each graph a name of its own.',
      );
    }
    // Nest shuts modules down nearest first. Global ones tie as the furthest, so one of the
    // application's own could otherwise come after the graph has closed.
    if (host !== undefined) host.distance = Infinity;
  }

  own(graph: Graph): void {
    this.#graph = graph;
    // The application is already failing with an error of its own, which is the one to report.
    providerFails(this.#modules)
      .then((failed) => (failed ? graph.close() : undefined))
      .catch(() => undefined);
  }

  async onApplicationShutdown(): Promise<void> {
    await this.#graph?.close();
  }
}

/**
 * Whether some provider or controller cannot be made. Nest then runs no hook and gives no
 * application to close, so the only sign is the error that the provider's loading settles with.
 */
async function providerFails(modules: ModulesContainer): Promise<boolean> {
  const seen = new Set<Promise<unknown>>();
  for (;;) {
    const loading = [...modules.values()]
      .flatMap((it) => [
        ...it.providers.values(),
        ...it.injectables.values(),
        ...it.controllers.values(),
      ])
      // What is made per request fails only that request.
      .filter((wrapper) => wrapper.isDependencyTreeStatic() && !wrapper.isTransient)
      .flatMap((wrapper) => wrapper.settlementSignal?.asPromise() ?? [])
      .filter((settled) => !seen.has(settled));
    if (loading.length === 0) return false;
    for (const settled of loading) seen.add(settled);
    const failed = await new Promise<boolean>((resolve) => {
      const checked = loading.map(async (settled) => (await settled) && resolve(true));
      void Promise.all(checked).then(() => resolve(false));
    });
    if (failed) return true;
    // A module's controllers start to load only once its providers are made.
    await nextTurn();
  }
}
