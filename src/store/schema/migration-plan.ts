/** One change to the schema, and the SQL that makes it. */
export interface SchemaChange {
  readonly description: string;
  readonly sql: readonly string[];
}

/** What `migrate()` did, or with `dryRun` would do. As a string, it is a script to read. */
export class MigrationPlan {
  /** @internal */
  constructor(
    changes: readonly SchemaChange[],
    migrations: readonly string[],
    undeclared: readonly string[],
  ) {
    this.changes = changes;
    this.migrations = migrations;
    this.undeclared = undeclared;
  }

  /** Changes to tables, indexes and rules. */
  readonly changes: readonly SchemaChange[];
  /** The names of the data migrations. */
  readonly migrations: readonly string[];
  /** Indexes and rules that no model declares any more. They stay until `drop` is given. */
  readonly undeclared: readonly string[];

  toString(): string {
    const comment = (text: string): string => `-- ${text.replace(/\p{C}/gu, ' ')}`;
    const lines = [
      ...this.changes.flatMap(({ description, sql }) => [
        comment(description),
        ...sql.map((text) => `${text};`),
      ]),
      ...this.migrations.map((name) => comment(`run the data migration ${name}`)),
      ...this.undeclared.map((rule) => comment(`kept, though no model declares it: ${rule}`)),
    ];
    return lines.join('\n') || comment('nothing to do');
  }
}
