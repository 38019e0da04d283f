// Tests of a repository: each gets a fresh graph.
import type { Graph } from 'kithgraph';
import { testGraphs } from 'kithgraph/testing';
import { afterAll, afterEach, beforeEach, expect, test } from 'vitest';
import { Members } from './members.js';
import { migrations } from './migrations.js';
import { models } from './models.js';

const graphs = await testGraphs({ url: process.env.TEST_DATABASE_URL, models, migrations });
afterAll(() => graphs.close());

let graph: Graph;
let members: Members;

beforeEach(async () => {
  graph = await graphs.fresh();
  members = graph.repository(Members);
});
afterEach(() => graph.close());

/** Takes pairs such as `ada>bo`, for Ada following Bo. */
async function follow(...pairs: string[]): Promise<void> {
  const member = async (handle = '') =>
    (await members.findOrCreate({ handle }, { email: `${handle}@example.com` })).entity;
  for (const [from, to] of pairs.map((pair) => pair.split('>'))) {
    await (await member(from)).following.add(await member(to));
  }
}

test('suggestions are the strangers that the circle follows, the most followed first', async () => {
  await follow('ada>bo', 'ada>cy', 'bo>ada', 'bo>cy', 'bo>di', 'bo>ed', 'cy>ed');
  expect(await members.suggestionsFor(await members.named('ada'))).toEqual(['ed', 'di']);
});

test('a feed holds the notes of those followed, and of nobody else', async () => {
  await follow('ada>bo', 'bo>cy');
  for await (const member of members) await member.notes.create({ text: `By ${member.handle}` });
  expect(await members.feedOf(await members.named('ada')).pluck('text')).toEqual(['By bo']);
});

test('a test starts with only what the migrations wrote', async () => {
  expect(await members.pluck('handle')).toEqual(['staff']);
});
