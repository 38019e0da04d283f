import { Controller, Get, Global, Inject, Injectable, Module, Scope } from '@nestjs/common';
import type { ModuleMetadata } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Graph, Node, NodeEntity, type Migrations } from 'kithgraph';
import { InjectGraph, KithgraphModule } from 'kithgraph/nestjs';
import { expect, test, vi } from 'vitest';
import { openGraph, serverUrl } from '../../support/graphs.js';
import { schoolModels as models, Student } from '../../support/school.js';

function boot(metadata: ModuleMetadata) {
  @Module(metadata)
  class App {}
  return NestFactory.create(App, { logger: false, abortOnError: false });
}

/** A root module, and a look at the graph that it opens even if no application comes of it. */
async function watchedRoot(more: Migrations<Graph> = {}) {
  const observer = await openGraph(models);
  let opened: Graph | undefined;
  const migrations: Migrations<Graph> = { a: async ({ graph }) => (opened = graph), ...more };
  const options = { url: serverUrl, schema: observer.schema, models, migrate: { migrations } };
  const closed = () =>
    vi.waitFor(
      () => expect(opened?.nodes.count()).rejects.toMatchObject({ code: 'CLOSED' }),
      20_000,
    );
  return { root: KithgraphModule.forRoot(options), observer, closed };
}

test('options come from other providers, and nothing is migrated unless asked', async () => {
  @Module({ providers: [{ provide: 'URL', useValue: serverUrl }], exports: ['URL'] })
  class Config {}
  const root = KithgraphModule.forRootAsync({
    imports: [Config],
    inject: ['URL'],
    useFactory: async (url: string) => ({ url, models, schema: 'never_migrated' }),
  });
  const app = await boot({ imports: [root] });
  await expect(app.get(Graph).nodes.count()).rejects.toMatchObject({ code: 'SCHEMA_MISSING' });
  await app.close();
});

test('providers are made after the migrations have run', async () => {
  const { root } = await watchedRoot({
    seed: ({ graph }) => graph.repository(Student).create({ name: 'Seed' }),
  });
  const useFactory = (graph: Graph) => graph.repository(Student).count();
  const providers = [{ provide: 'COUNT', inject: [Graph], useFactory }];
  const app = await boot({ imports: [root], providers });
  expect(app.get('COUNT')).toBe(1);
  await app.close();
});

test('every shutdown hook can use the graph, in whatever module it is', async () => {
  class Flusher {
    constructor(@InjectGraph() readonly graph: Graph) {}
    onModuleDestroy = () => this.graph.nodes.create(['Flushed']);
    beforeApplicationShutdown = this.onModuleDestroy;
    onApplicationShutdown = this.onModuleDestroy;
  }
  @Global()
  @Module({ providers: [Flusher] })
  class Earlier {}
  @Module({ providers: [Flusher] })
  class Later {}
  const { root, observer, closed } = await watchedRoot();
  const app = await boot({ imports: [Earlier, root, Later], providers: [Flusher] });
  await app.init();
  await app.close();
  expect(await observer.nodes.count('Flushed')).toBe(9);
  await closed();
});

test('the graph closes when a migration fails', async () => {
  const { root, closed } = await watchedRoot({ b: () => Promise.reject(new Error('no')) });
  await expect(boot({ imports: [root] })).rejects.toMatchObject({ code: 'MIGRATION_FAILED' });
  await closed();
});

@Node()
class Stranger extends NodeEntity {}

@Controller()
class Broken {
  constructor() {
    throw new Error('broken');
  }
}

class Needy {
  constructor(@Inject('MISSING') readonly missing: unknown) {}
}

const failLate = async (graph: Graph) => {
  await graph.nodes.count();
  throw new Error('broken');
};

test.each<[string, ModuleMetadata, string]>([
  ['a provider throws before it is open', { providers: [Broken] }, 'broken'],
  [
    'a factory rejects later',
    { providers: [{ provide: 'X', inject: [Graph], useFactory: failLate }] },
    'broken',
  ],
  ['a dependency is missing', { providers: [Needy] }, 'MISSING'],
  [
    'a controller throws',
    {
      providers: [{ provide: 'X', inject: [Graph], useFactory: (it: Graph) => it.nodes.count() }],
      controllers: [Broken],
    },
    'broken',
  ],
  [
    'a model is not its own',
    { imports: [KithgraphModule.forFeature([Stranger])] },
    'Stranger is not a model',
  ],
])('the graph closes when %s', async (_, { imports = [], ...metadata }, message) => {
  const { root, closed } = await watchedRoot();
  await expect(boot({ imports: [root, ...imports], ...metadata })).rejects.toThrow(message);
  await closed();
});

test('after a startup hook throws, closing the application closes the graph', async () => {
  const { root, closed } = await watchedRoot();
  const useValue = { onModuleInit: () => Promise.reject(new Error('broken')) };
  const app = await boot({ imports: [root], providers: [{ provide: 'X', useValue }] });
  await expect(app.init()).rejects.toThrow('broken');
  await app.close();
  await closed();
});

test('a provider that fails for one request leaves the graph open', async () => {
  @Injectable({ scope: Scope.REQUEST })
  class PerRequest extends Broken {}
  @Controller()
  class Home {
    constructor(@Inject(PerRequest) readonly perRequest: PerRequest) {}
    @Get() get() {}
  }
  const { root } = await watchedRoot();
  const app = await boot({ imports: [root], providers: [PerRequest], controllers: [Home] });
  await app.listen(0, '127.0.0.1');
  expect((await fetch(await app.getUrl())).status).toBe(500);
  expect(await app.get(Graph).nodes.count()).toBe(0);
  await app.close();
});
