import { drizzle } from './drizzle.js';
import type { Mapper } from './mapper.js';
import { mikroOrm } from './mikro-orm.js';
import { typeorm } from './typeorm.js';

export async function openOrms(url: string): Promise<Mapper[]> {
  return [await typeorm(url), await mikroOrm(url), await drizzle(url)];
}
