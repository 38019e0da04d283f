// Tests of the whole service: it starts once, and each test is rolled back.
import { Test } from '@nestjs/testing';
import { Graph, type Page, type ValidationError } from 'kithgraph';
import { beginTest, testGraphs } from 'kithgraph/testing';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { AppModule } from './app-module.js';
import { migrations } from './migrations.js';
import { Follow, models, Note, type Member } from './models.js';
import { Notifier } from './notifier.js';

const graphs = await testGraphs({ url: process.env.TEST_DATABASE_URL, models, migrations });
const graph = await graphs.fresh();
const told: string[] = [];
const module = await Test.createTestingModule({ imports: [AppModule] })
  .overrideProvider(Graph)
  .useValue(graph)
  .overrideProvider(Notifier)
  .useValue({ mentioned: (member: Member) => told.push(member.handle) })
  .compile();
const app = module.createNestApplication();
await app.listen(0, '127.0.0.1');

afterAll(async () => {
  await app.close();
  await graphs.close();
});

beforeEach(async () => {
  const rollBack = await beginTest(graph);
  told.length = 0;
  for (const handle of ['ada', 'bo']) {
    await send('POST /members', { handle, email: `${handle}@example.com` });
  }
  return rollBack;
});

async function send<Body>(request: string, body?: object): Promise<{ status: number; body: Body }> {
  const [method, path] = request.split(' ');
  const response = await fetch(`${await app.getUrl()}${path}`, {
    method,
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });
  return { status: response.status, body: JSON.parse((await response.text()) || 'null') };
}

test("a response leaves out a member's email", async () => {
  expect(await send('POST /members', { handle: 'cy', email: 'cy@example.com' })).toEqual({
    status: 201,
    body: { id: expect.any(Number), handle: 'cy' },
  });
});

test('every wrong property is reported at once', async () => {
  const values = { handle: 'x', email: 'nowhere', admin: true };
  const { status, body } = await send<ValidationError>('POST /members', values);
  expect(status).toBe(400);
  expect(body.issues.map((it) => it.property).sort()).toEqual(['admin', 'email', 'handle']);
});

test('a handle that is taken is a conflict', async () => {
  const response = await send('POST /members', { handle: 'ada', email: 'other@example.com' });
  expect(response).toMatchObject({ status: 409, body: { code: 'UNIQUE_VIOLATION' } });
});

test('following twice makes one link', async () => {
  await Promise.all([1, 2].map(() => send('PUT /members/ada/following/bo')));
  expect(await graph.repository(Follow).count()).toBe(1);
});

test('suggestions and paths go the way that members follow', async () => {
  await send('PUT /members/ada/following/bo');
  await send('PUT /members/bo/following/staff');
  expect((await send('GET /members/ada/suggestions')).body).toEqual(['staff']);
  expect((await send('GET /members/ada/path/staff')).body).toEqual(['ada', 'bo', 'staff']);
  expect((await send('GET /members/staff/path/ada')).body).toEqual([]);
});

test('those mentioned are told once the note is stored', async () => {
  const { status } = await send('POST /members/ada/notes', { text: 'Hello @bo and @staff' });
  expect([status, told]).toEqual([201, ['bo', 'staff']]);
});

test('a note that mentions a stranger is not stored, and nobody is told', async () => {
  const { status } = await send('POST /members/ada/notes', { text: 'Hello @bo and @nobody' });
  expect([status, told, await graph.repository(Note).count()]).toEqual([404, [], 0]);
});

test('an edit of an old version is a conflict', async () => {
  const { id, version } = (await send<Note>('POST /members/ada/notes', { text: 'One' })).body;
  expect((await send(`PATCH /notes/${id}`, { text: 'Two', version })).status).toBe(200);
  expect((await send(`PATCH /notes/${id}`, { text: 'Three', version })).status).toBe(409);
  expect(await graph.repository(Note).pluck('text')).toEqual(['Two']);
});

test('a feed comes in pages that a new note does not shift', async () => {
  const publish = (text: string) => send('POST /members/bo/notes', { text });
  await send('PUT /members/ada/following/bo');
  for (let at = 1; at <= 21; at++) await publish(`Note ${at}`);
  const first = (await send<Page<Note>>('GET /members/ada/feed')).body;
  expect(first.items[0]).toMatchObject({ text: 'Note 21', author: { handle: 'bo' } });
  await publish('Newer');
  const second = await send(`GET /members/ada/feed?after=${first.next}`);
  expect(second.body).toMatchObject({ items: [{ text: 'Note 1' }], next: null });
  expect((await send('GET /members/ada/feed?after=nonsense')).status).toBe(400);
});

test('a member who leaves takes their notes along', async () => {
  await send('POST /members/ada/notes', { text: 'Gone' });
  await send('POST /members/bo/notes', { text: 'Kept, @ada' });
  await send('DELETE /members/ada');
  expect(await graph.repository(Note).pluck('text')).toEqual(['Kept, @ada']);
  expect((await send('GET /members/ada/feed')).status).toBe(404);
});
