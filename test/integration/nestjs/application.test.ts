import { Module } from '@nestjs/common';
import { DiscoveryModule, DiscoveryService, MetadataScanner, NestFactory } from '@nestjs/core';
import { Test } from '@nestjs/testing';
import { Graph, Node, NodeEntity, type RepositoryFor } from 'kithgraph';
import {
  graphToken,
  InjectGraph,
  InjectRepository,
  KithgraphModule,
  repositoryToken,
} from 'kithgraph/nestjs';
import { beginTest } from 'kithgraph/testing';
import { expect, test } from 'vitest';
import { onServer, openGraph } from '../../support/graphs.js';
import { post, SchoolModule, Students, StudentsController } from '../../support/nest.js';
import { emptyDatabase } from '../../support/programs.js';
import { Lesson, schoolModels as models, Student } from '../../support/school.js';

/** A root module whose graph a test must put in. */
const unconnected = (name?: string) =>
  KithgraphModule.forRootAsync({ name, useFactory: () => expect.unreachable('it connected') });

test('an application migrates, serves HTTP, and closes its graph', async () => {
  const url = onServer ? await emptyDatabase() : 'memory:';
  const root = KithgraphModule.forRoot({ url, models, migrate: true });
  @Module({ imports: [root, SchoolModule] })
  class App {}
  const app = await NestFactory.create(App, { logger: false, abortOnError: false });
  const graph = app.get(Graph);
  try {
    await app.listen(0, '127.0.0.1');
    const students = `${await app.getUrl()}/students`;
    expect((await post(students, { name: 'Ada', age: 36 })).status).toBe(201);
    expect((await post(`${students}/1/lessons`, { subject: 'Art' })).status).toBe(201);
    expect((await post(`${students}/99/lessons`, { subject: 'Lost' })).status).toBe(500);
    expect(await (await fetch(students)).json()).toEqual([
      { id: 1, name: 'Ada', age: 36, lessons: [{ id: 2, subject: 'Art' }] },
    ]);
    expect(await graph.repository(Lesson).count()).toBe(1);
  } finally {
    await app.close();
  }
  await expect(graph.nodes.count()).rejects.toMatchObject({ code: 'CLOSED' });
});

test('a test graph takes the place of the real one, and stays open', async () => {
  const graph = await openGraph(models);
  const module = await Test.createTestingModule({ imports: [unconnected(), SchoolModule] })
    .overrideProvider(Graph)
    .useValue(graph)
    .compile();
  const app = module.createNestApplication();
  try {
    await app.listen(0, '127.0.0.1');
    for (let round = 0; round < 2; round++) {
      const rollBack = await beginTest(graph);
      expect((await post(`${await app.getUrl()}/students`, { name: 'Ada' })).status).toBe(201);
      expect(await graph.repository(Student).count()).toBe(1);
      await rollBack();
    }
  } finally {
    await app.close();
  }
  expect(await graph.nodes.count()).toBe(0);
});

test('Graph and a custom repository are injected by type', async () => {
  class Service {
    constructor(
      readonly graph: Graph,
      readonly students: Students,
    ) {}
  }
  // What emitDecoratorMetadata writes.
  Reflect.defineMetadata('design:paramtypes', [Graph, Students], Service);
  const graph = await openGraph(models);
  const imports = [unconnected(), KithgraphModule.forFeature([Students])];
  const module = await Test.createTestingModule({ imports, providers: [Service] })
    .overrideProvider(Graph)
    .useValue(graph)
    .compile();
  expect(module.get(Service).graph).toBe(graph);
  expect(module.get(Service).students).toBe(graph.repository(Students));
});

test('named graphs keep their repositories apart', async () => {
  class Service {
    @InjectRepository(Student, 'archive') readonly former!: RepositoryFor<Student>;
    constructor(
      @InjectGraph('archive') readonly archive: Graph,
      @InjectRepository(Students) readonly current: Students,
      @InjectRepository(Students, 'archive') readonly archived: Students,
    ) {}
  }
  const [main, archive] = [await openGraph(models), await openGraph(models)];
  const imports = [undefined, 'archive'].flatMap((name) => [
    unconnected(name),
    KithgraphModule.forFeature([Student, Students], name),
  ]);
  const module = await Test.createTestingModule({ imports, providers: [Service] })
    .overrideProvider(graphToken())
    .useValue(main)
    .overrideProvider(graphToken('archive'))
    .useValue(archive)
    .compile();
  const service = module.get(Service);
  await service.former.create({ name: 'Ada' });
  expect(service.archive).toBe(archive);
  expect([await service.current.count(), await service.archived.count()]).toEqual([0, 1]);
});

test("repositories survive Nest's look through every provider", async () => {
  const graph = await openGraph(models);
  const imports = [unconnected(), SchoolModule, DiscoveryModule];
  const module = await Test.createTestingModule({ imports })
    .overrideProvider(Graph)
    .useValue(graph)
    .compile();
  await module.init();
  // What the schedule and event packages do to find decorated methods.
  const methods = module
    .get(DiscoveryService)
    .getProviders()
    .filter(({ instance }) => instance)
    .flatMap(({ instance }) =>
      new MetadataScanner()
        .getAllMethodNames(Object.getPrototypeOf(instance))
        .filter((name) => typeof instance[name] === 'function'),
    );
  expect(methods).toEqual(expect.arrayContaining(['adults', 'findOrCreate', 'migrate']));
  expect(graph.log).toEqual([]);

  const { lessons } = module.get(StudentsController);
  await (await lessons.create({ subject: 'Art' })).teachers.create({ name: 'Jones' });
  expect(await lessons.teachers.pluck('name')).toEqual(['Jones']);
  await module.close();
});

test('two models of one class name have different tokens', () => {
  const model = (label: string) => Node({ label })(class Twin extends NodeEntity {});
  const [a, b] = [model('A'), model('B')];
  expect(repositoryToken(a)).toBe(repositoryToken(a));
  expect(repositoryToken(a)).not.toBe(repositoryToken(b));
});

test('a faulty setup is refused by name', async () => {
  const { forRoot, forRootAsync, forFeature } = KithgraphModule;
  expect(() => forRoot({ entities: [] } as never)).toThrow('no option "entities"');
  expect(() => forRootAsync({} as never)).toThrow('useFactory');
  expect(() => forFeature([undefined as never])).toThrow('import each other');
  expect(() => InjectGraph('')).toThrow('must not be empty');

  const boot = (...imports: ReturnType<typeof forRoot>[]) =>
    Test.createTestingModule({ imports }).compile();
  await expect(boot(unconnected(), unconnected())).rejects.toThrow('twice with no name');
  await expect(boot(forRootAsync({ useFactory: (() => {}) as never }))).rejects.toThrow(
    'useFactory',
  );
  await expect(boot(forRoot({ migrate: 'false' as never }))).rejects.toThrow('migrate must be');
  await expect(boot(forFeature([Student], 'archive'))).rejects.toThrow('the graph named archive');
});
