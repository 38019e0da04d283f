import {
  AfterCreate,
  AfterDelete,
  AfterLoad,
  AfterUpdate,
  BeforeCreate,
  BeforeDelete,
  BeforeUpdate,
  HasMany,
  increment,
  Node,
  NodeEntity,
  Property,
  Relationship,
  RelationshipEntity,
} from 'kithgraph';
import type { Default, HookContext, Many } from 'kithgraph';
import { expect, test } from 'vitest';
import { openGraph, statementsOf } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

let calls: string[] = [];
let also: Record<string, (post: Post, context: HookContext) => unknown> = {};

@Node()
class Content extends NodeEntity {
  @Property('string', { unique: true }) title!: string;
  @Property('integer', { default: 0 }) likes!: Default<number>;
}

@Node()
class Post extends Content {
  @Property('string') slug!: Default<string>;
  @HasMany(() => Post, { via: () => Reply, onDelete: 'cascade' }) replies!: Many<Post, Reply>;

  @BeforeCreate() beforeCreate(context: HookContext) {
    this.slug = this.title.toLowerCase();
    return this.#note('beforeCreate', context);
  }
  @AfterCreate() afterCreate(context: HookContext) {
    return this.#note('afterCreate', context);
  }
  @BeforeUpdate() beforeUpdate(context: HookContext) {
    this.slug = this.title.toLowerCase();
    return this.#note('beforeUpdate', context);
  }
  @AfterUpdate() afterUpdate(context: HookContext) {
    return this.#note('afterUpdate', context);
  }
  @BeforeDelete() beforeDelete(context: HookContext) {
    return this.#note('beforeDelete', context);
  }
  @AfterDelete() afterDelete(context: HookContext) {
    return this.#note('afterDelete', context);
  }

  #note(event: string, context: HookContext) {
    calls.push([event, this.title, ...context.changed].join(' '));
    return also[event]?.(this, context);
  }
}

@Relationship()
class Reply extends RelationshipEntity<Post, Post> {
  @AfterCreate() note() {
    calls.push(`linked ${this.startId} ${this.endId}`);
  }
}

const emptyGraph = sharedGraph([Post]);

async function open() {
  const graph = await emptyGraph();
  const posts = graph.repository(Post);
  also = {};
  const post = await posts.create({ title: 'A' });
  calls = [];
  return { graph, posts, post };
}

const fail = () => Promise.reject(new Error('refused by a hook'));

test('every way to insert runs the create hooks, and stores what they set', async () => {
  const { posts, post } = await open();
  await posts.createMany([{ title: 'B' }]);
  await posts.save(Object.assign(new Post(), { title: 'C' }));
  await posts.findOrCreate({ title: 'D' });
  await posts.upsertMany([{ title: 'E' }], { on: ['title'] });
  const reply = await post.replies.create({ title: 'F' });
  expect(calls).toEqual([
    ...[...'BCDEF'].flatMap((title) => [`beforeCreate ${title}`, `afterCreate ${title}`]),
    `linked ${post.id} ${reply.id}`,
  ]);
  expect((await posts.orderBy('id').pluck('slug')).join('')).toBe('abcdef');
});

test('every way to change one entity runs the update hooks, through its parent too', async () => {
  const { graph, posts, post } = await open();
  await posts.save(Object.assign(post, { title: 'B' }));
  await graph.repository(Content).update(post.id, { likes: increment(2) });
  await posts.upsertMany([{ title: 'B', likes: 5 }], { on: ['title'] });
  expect(calls).toEqual([
    'beforeUpdate B title',
    'afterUpdate B title slug',
    ...['beforeUpdate B likes', 'afterUpdate B likes'],
    ...['beforeUpdate B likes', 'afterUpdate B likes'],
  ]);
  expect(await posts.get(post.id)).toMatchObject({ slug: 'b', likes: 5 });
});

test('no hook runs where nothing changes', async () => {
  const { posts, post } = await open();
  await posts.save(post);
  await posts.update(post.id, { title: 'A' });
  await posts.findOrCreate({ title: 'A' });
  await posts.upsertMany([{ title: 'A' }], { on: ['title'] });
  expect(calls).toEqual([]);
});

test('an increment of what is no number is refused under hooks as it is without', async () => {
  const { graph, posts, post } = await open();
  await graph.nodes.update(post, { likes: '5' });
  await refused(posts.update(post.id, { likes: increment() }), 'INVALID_VALUE', 'increment');
});

test('a delete by id runs its hooks, while cascades and bulk writes run none', async () => {
  const { graph, posts, post } = await open();
  await post.replies.create({ title: 'B' });
  await posts.create({ title: 'C' });
  calls = [];
  also.beforeDelete = async (it) => calls.push(`${await it.replies.count()} reply`);
  await posts.all().updateAll({ likes: 1 });
  await graph.repository(Content).delete(post.id);
  await posts.all().deleteAll();
  expect(calls).toEqual(['beforeDelete A', '1 reply', 'afterDelete A']);
});

test('a hook that throws undoes the write, in the database and in memory', async () => {
  const { posts, post } = await open();
  also = { afterCreate: fail, afterUpdate: fail, afterDelete: fail };
  const fresh = posts.build({ title: 'B' });
  await expect(posts.save(fresh)).rejects.toThrow('refused by a hook');
  await expect(posts.save(Object.assign(post, { likes: 1 }))).rejects.toThrow('refused');
  await expect(posts.delete(post)).rejects.toThrow('refused');
  expect([fresh.id, await posts.pluck('likes')]).toEqual([undefined, [0]]);
  also = {};
  await posts.save(fresh);
  await posts.save(post);
  expect(await posts.orderBy('id').pluck('likes')).toEqual([1, 0]);
});

test("a hook's own writes join the transaction of its batch", async () => {
  const { graph, posts } = await open();
  also.afterCreate = async (it, context) => {
    await context.graph.nodes.create(['Audit'], { of: it.id });
    if (it.title === 'C') await fail();
  };
  await expect(posts.createMany([{ title: 'B' }, { title: 'C' }])).rejects.toThrow('refused');
  expect(await graph.nodes.count()).toBe(1);
  await posts.create({ title: 'B' });
  expect(await graph.nodes.count('Audit')).toBe(1);
});

test('an after-create hook can save its own entity', async () => {
  const { posts } = await open();
  also.afterCreate = (it) => posts.save(Object.assign(it, { likes: it.id }));
  const { id } = await posts.save(posts.build({ title: 'B' }));
  expect((await posts.get(id)).likes).toBe(id);
});

test("a hook's callback runs after the outermost commit, and not after a rollback", async () => {
  const { graph, posts } = await open();
  const sent: string[] = [];
  also.afterCreate = (it, context) => context.graph.afterCommit(() => sent.push(it.title));
  await posts.create({ title: 'B' });
  await graph.transaction(async () => {
    await posts.create({ title: 'C' });
    const undone = graph.transaction(() => posts.create({ title: 'D' }).then(fail));
    await expect(undone).rejects.toThrow('refused');
    expect(sent).toEqual(['B']);
  });
  expect(sent).toEqual(['B', 'C']);
});

test("afterLoad runs on each read: the parent's first, and an overridden one once", async () => {
  @Node()
  class Base extends NodeEntity {
    trail = '';
    @AfterLoad() first() {
      this.trail += 'a';
    }
    @AfterLoad() second() {
      this.trail += 'b';
    }
  }
  @Node()
  class Heir extends Base {
    @AfterLoad() third() {
      this.trail += 'c';
    }
    @AfterLoad() override second() {
      this.trail += 'B';
    }
  }
  const heirs = (await openGraph([Heir])).repository(Heir);
  const heir = await heirs.save(new Heir());
  expect([heir.trail, (await heirs.get(heir.id)).trail]).toEqual(['', 'aBc']);
  expect((await heirs.reload(heir)).trail).toBe('aBc');
});

test('a model with no hooks writes in one statement, with no transaction', async () => {
  const graph = await openGraph([Content]);
  const contents = graph.repository(Content);
  const statements = await statementsOf(graph, async () => {
    const content = await contents.create({ title: 'A' });
    await contents.save(Object.assign(content, { likes: 1 }));
    await contents.update(content.id, { likes: increment() });
    await contents.delete(content.id);
  });
  expect(statements).toHaveLength(4);
});
