import {
  HasMany,
  HasOne,
  Node,
  NodeEntity,
  NodeMixin,
  Property,
  Relationship,
  RelationshipEntity,
  RelationshipMixin,
} from 'kithgraph';
import type { Chain, Default, Many, One, Page, Path } from 'kithgraph';
import { graph, typeOf } from './given.js';

@Node()
abstract class Animal extends NodeEntity {
  @Property('string') name!: string;
  @HasOne(() => Owner, { origin: 'pets' }) owner!: One<Owner>;
}
@Node()
class Dog extends Animal {
  @Property('boolean') barks!: boolean;
  @HasMany(() => Cat, { via: () => Chases }) chases!: Many<Cat, Chases>;
}
@Node()
class Cat extends Animal {
  @Property('integer', { default: 9 }) lives!: Default<number>;
}
@Relationship({ from: () => Dog, to: () => Cat })
class Chases extends RelationshipEntity<Dog, Cat> {}
@Node()
class Owner extends NodeEntity {
  @HasMany(() => Animal, { type: 'OWNS' }) pets!: Many<Animal>;
  @HasMany(() => [Dog, Cat], { type: 'FEEDS' }) feeds!: Many<Dog | Cat>;
}
declare const owner: Owner;
declare const dog: Dog;
declare const cat: Cat;

// Inheritance
typeOf(graph.repository(Animal).toArray()).is<Animal[]>();
typeOf(graph.repository(Animal).save(dog)).is<Dog>();
typeOf(graph.repository(Dog).where({ name: 'a', barks: true }).owner.first()).is<Owner | null>();
await Promise.all([owner.pets.add(dog), owner.pets.includes(cat), dog.chases.add(cat)]);
await graph.repository(Chases).create(dog, cat);
await graph.repository(Owner).create();
await graph.repository(Owner).create({});
const named = (animals: Chain<Animal>) => animals.where({ name: 'a' });
named(owner.pets);
named(dog.chases);
graph.repository(Dog).through(named);
// @ts-expect-error -- only dogs have it
owner.pets.where({ barks: true });
// @ts-expect-error -- only dogs have it
void owner.pets.chases;
// @ts-expect-error -- the inherited name is required
await graph.repository(Dog).create({ barks: true });
// @ts-expect-error -- a model with no properties takes none
await graph.repository(Owner).create({ name: 'a' });
// @ts-expect-error -- a model with no properties takes none
await dog.chases.add(cat, { speed: 1 });

// A target of several classes has what all of them have.
typeOf(owner.feeds.toArray()).is<(Dog | Cat)[]>();
typeOf(owner.feeds.where({ name: 'a' }).pluck('name')).is<string[]>();
typeOf(owner.feeds.owner.toArray()).is<Owner[]>();
await owner.feeds.set([dog, cat]);
graph.repository(Owner).with('feeds.owner').whereHas('feeds', { name: 'a' });
// @ts-expect-error -- only dogs have it
owner.feeds.where({ barks: true });
// @ts-expect-error -- only dogs have it
await owner.feeds.pluck('barks');
// @ts-expect-error -- only dogs have it
graph.repository(Owner).with('feeds.chases');
// @ts-expect-error -- neither class
await owner.feeds.add(owner);

// Mixins
class Audited {
  static readonly kind = 'audited';
  audit(): string {
    return Audited.kind;
  }
}
@Node()
class City extends NodeMixin(Audited) {
  @Property('string') name!: string;
  @HasMany(() => City, { via: () => Road }) roads!: Many<City, Road>;
}
@Relationship({ from: () => City, to: () => City })
class Road extends RelationshipMixin(Audited) {
  @Property('float') km!: number;
}
class Ferry extends RelationshipMixin<typeof Audited, City, City>(Audited) {}
const city = await graph.repository(City).create({ name: City.kind });
typeOf(city.audit()).is<string>();
typeOf(new City().id).is<number>();
typeOf(graph.repository(Road).create(city, city, { km: 1 })).is<Road>();
typeOf(city.roads.shortestPathTo(city)).is<Path<City, Road> | null>();
typeOf(city.roads.hops(2).paths<City, Road>()).is<Path<City, Road>[]>();
await graph.repository(Ferry).create(city, city);
// @ts-expect-error -- a ferry joins cities
await graph.repository(Ferry).create(city, dog);

// Members named like methods of a chain
class Book extends NodeEntity {
  count!: number;
  min!: number;
  page!: One<Book>;
  sum!: Many<City>;
  create!: Many<City>;
  sequels!: Many<Book>;
}
const books = graph.repository(Book);
typeOf(books.page({ size: 1 })).is<Page<Book>>();
typeOf(books.hop('page').sequels.count()).is<number>();
typeOf(books.all().sum.toArray()).is<City[]>();
typeOf(books.sum.toArray()).is<City[]>();
typeOf(books.all().min('min')).is<number | null>();
typeOf(books.min('min')).is<number | null>();
typeOf((await books.create({ count: 1, min: 1 })).page.get()).is<Book | null>();

// Decorators
export class Faulty extends NodeEntity {
  // @ts-expect-error -- no such type
  @Property('text') a!: string;
  // @ts-expect-error -- no such option
  @Property('string', { optional: true }) b!: string;
  // @ts-expect-error -- no such direction
  @HasMany(() => City, { type: 'A', direction: 'up' }) c!: Many<City>;
  // @ts-expect-error -- the target is named late, by a function
  @HasOne(City, { type: 'A' }) d!: One<City>;
  @Property('string', {
    transformer: { to: (url: URL) => url.href, from: (s: string) => new URL(s) },
  })
  e!: URL;
}
