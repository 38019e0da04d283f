// Prints what it makes of two model files that import each other, starting from the one named.
import { connect, ModelError, Node, NodeEntity, Property } from 'kithgraph';

await import(`./${process.argv[2]}.js`);
const { Author, Authors } = await import('./author.js');
const { Book } = await import('./book.js');

const graph = await connect({ models: [Author] });
await graph.migrate();
const authors = graph.repository(Authors);
const made = new Author();
made.name = ' Ann ';
await authors.save(made);
const book = await made.books.create({ title: 'Tides' }, { year: 1999 });
await authors.create({ name: 'Ben', born: 1970 });

const [read] = await authors.published().with('books').toArray();
const author = (await book.author.get())?.name;
const year = (await graph.repository(Book).author.rels())[0]?.year;
await graph.close();

/** What becomes of a property that names no type. */
async function inferred(): Promise<unknown> {
  try {
    @Node()
    class Shelf extends NodeEntity {
      @Property() place!: string;
    }
    const other = await connect({ models: [Shelf] });
    const { place } = other.repository(Shelf).build({ place: 'attic' });
    await other.close();
    return place;
  } catch (error) {
    return error instanceof ModelError ? error.message : error;
  }
}

console.log(JSON.stringify({ read, author, year, inferred: await inferred() }));
