import type { Graph, Migrations } from 'kithgraph';
import { Member } from './models.js';

/** Indexes and rules follow from the models. Only changes to data need a migration. */
export const migrations: Migrations<Graph> = {
  '001-staff-account': ({ graph }) =>
    graph.repository(Member).create({ handle: 'staff', email: 'staff@example.com' }),
};
