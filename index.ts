export { connect, type ConnectOptions } from './repositories/connect.js';
export { Graph, type RepositoryFor } from './repositories/graph.js';
export { Repository, type RepositorySource } from './repositories/repository.js';
export {
  NodeEntity,
  NodeMixin,
  RelationshipEntity,
  RelationshipMixin,
  type Mixed,
} from './repositories/entity.js';
export type { BulkLoad, BulkNodeOptions, BulkOptions } from './repositories/bulk/types.js';
export type { BulkCounts, BulkProgress } from './src/bulk/loader/loader.js';
export type { Many, One } from './repositories/chain/associations.js';
export type { Depth } from './repositories/chain/moves.js';
export type { OrderOptions } from './repositories/chain/order.js';
export type { Page } from './repositories/chain/page.js';
export type { Chain, Hops, NoAliases, ReadOptions } from './repositories/chain/types.js';
export type { FindOptions, UpsertOptions } from './repositories/types/arguments.js';
export type {
  AnyRelationship,
  Changes,
  Default,
  Filter,
  Values,
} from './repositories/types/values.js';
export type { Found } from './repositories/write/create.js';
export type { HookContext } from './repositories/write/hooks.js';

export { HasMany, HasOne } from './decorators/associations.js';
export { Node, Relationship, RepositoryOf, type ModelDecorator } from './decorators/classes.js';
export {
  AfterCreate,
  AfterDelete,
  AfterLoad,
  AfterUpdate,
  BeforeCreate,
  BeforeDelete,
  BeforeUpdate,
} from './decorators/hooks.js';
export type { FieldDecorator, HookDecorator } from './decorators/member.js';
export { Property } from './decorators/property.js';
export { Query } from './decorators/query.js';
export type {
  AssociationOptions,
  NodeOptions,
  PropertyOptions,
  QueryMethodOptions,
  RelationshipOptions,
  Transformer,
} from './src/model/options.js';

export {
  absent,
  and,
  at,
  between,
  contains,
  endsWith,
  equals,
  gt,
  gte,
  lt,
  lte,
  matches,
  not,
  oneOf,
  or,
  some,
  startsWith,
} from './src/query/operators.js';
export type { Applies, Condition, Operator, TextOptions } from './src/query/operators.js';
export { float, increment } from './src/core/values/value-types.js';
export type {
  Float,
  Increment,
  Json,
  Properties,
  PropertyType,
  PropertyValue,
} from './src/core/values/value-types.js';

export { GraphNode } from './src/core/graph-node.js';
export { GraphRelationship } from './src/core/graph-relationship.js';
export type { GraphNodes } from './src/store/untyped/graph-nodes.js';
export type { GraphRelationships } from './src/store/untyped/graph-relationships.js';
export type { CallOptions } from './src/core/arguments.js';
export type { Direction } from './src/core/direction.js';
export type { Limits } from './src/core/limits.js';
export type { Path, WeightedPath } from './src/core/path.js';

export {
  Costs,
  type Cost,
  type CostFunction,
  type StoredCosts,
} from './src/algorithms/paths/costs.js';
export {
  Estimates,
  type Estimate,
  type EstimateFunction,
  type StoredEstimate,
} from './src/algorithms/paths/estimates.js';
export type { AStarFinder, DijkstraFinder, PathFinder } from './src/algorithms/paths/finders.js';
export type { Paths } from './src/algorithms/paths/paths.js';
export type { SingleSourceSearch } from './src/algorithms/paths/single-source.js';

export type {
  BranchState,
  Expander,
  ExpandFunction,
  InitialState,
  TraversalPath,
} from './src/algorithms/expansion.js';
export type { BidirectionalTraversal } from './src/algorithms/traversal/bidirectional-traversal.js';
export type { CollisionPolicy } from './src/algorithms/traversal/collisions.js';
export { Evaluation, type Evaluator } from './src/algorithms/traversal/evaluation.js';
export { Evaluators } from './src/algorithms/traversal/evaluators.js';
export { Expanders } from './src/algorithms/traversal/expanders.js';
export type { TraversalMetadata } from './src/algorithms/traversal/job.js';
export type { OrderingPolicy, QueuedBranch } from './src/algorithms/traversal/ordering-policy.js';
export type { SideSelector } from './src/algorithms/traversal/side-selectors.js';
export type { StockEvaluator } from './src/algorithms/traversal/stock-evaluators.js';
export type { Traversal } from './src/algorithms/traversal/traversal.js';
export type { TraversalResults, Traverser } from './src/algorithms/traversal/traverser.js';
export type { Uniqueness } from './src/algorithms/traversal/uniqueness.js';

export type { AnyTables, UntypedGraph } from './src/graph.js';
export type { ProjectionOptions } from './src/projection/content.js';
export type { Projection, ProjectionStats } from './src/projection/projection.js';

export type { Analytics } from './src/algorithms/analytics/analytics.js';
export type { Cycle } from './src/algorithms/analytics/find-cycle.js';
export type { GraphologyData } from './src/algorithms/analytics/graphology.js';
export type {
  AnalyticsOptions,
  AnalyticsProgress,
  BetweennessOptions,
  ClosenessOptions,
  DirectedOptions,
  GraphologyOptions,
  LabelPropagationOptions,
  PageRankOptions,
  RandomWalkOptions,
  WeightedOptions,
} from './src/algorithms/analytics/options.js';

export type { AnalysisSettings, AnalyzerName } from './src/core/analysis.js';
export type { AutomaticOptions } from './src/search/automatic.js';
export type { GraphIndex, Hit, NodeIndex, RelationshipIndex } from './src/search/graph-index.js';
export type {
  IndexOptions,
  IndexQueryOptions,
  IndexSort,
  LookupOptions,
} from './src/search/index-options.js';
export type { Indexes } from './src/search/indexes.js';
export type {
  IndexBackend,
  IndexDocument,
  IndexProvider,
  ProvidedIndex,
} from './src/search/provider.js';
export type { IndexQuery } from './src/search/query/index-query.js';
export { escapeQuery, Queries } from './src/search/query/queries.js';
export type { SyntaxOptions } from './src/search/query/read-query.js';
export type { IndexConfig } from './src/search/storage/index-records.js';
export type { IndexValue } from './src/search/values.js';

export type {
  ExportOptions,
  ExportProgress,
  ExportResult,
  ExportTarget,
} from './src/bulk/export/options.js';

export { cypher } from './src/cypher/builder/cypher.js';
export type { CypherBuilder } from './src/cypher/builder/cypher-builder.js';
export type {
  NodeVariable,
  PathPattern,
  RelationshipVariable,
} from './src/cypher/builder/patterns.js';
export type { Term } from './src/cypher/builder/term.js';
export type { ProcedureDefinition, ProcedureType } from './src/cypher/procedures/procedure.js';
export type { Procedures } from './src/cypher/procedures/procedures.js';
export type {
  QueryChanges,
  QueryOptions,
  QueryParameters,
  QueryResult,
  StreamOptions,
} from './src/cypher/run/result.js';

export type { ShellCall, ShellCommand, ShellOption } from './src/shell/extension.js';

export type { QueryEvent } from './src/database/runner.js';
export type {
  ImportFile,
  ImportInput,
  ImportOptions,
  ImportProgress,
  ImportResult,
  ImportSource,
  ImportReadOptions,
  SkippedRow,
} from './src/bulk/import/options.js';
export type { Statement } from './src/database/statement.js';
export type { TransactionOptions } from './src/database/transaction.js';
export type { Migration, Migrations } from './src/store/schema/data-migrations.js';
export type { CheckProblem, CheckReport, Invariant } from './src/check/report.js';
export type { MigrateOptions } from './src/store/schema/migrate.js';
export type { MigrationPlan } from './src/store/schema/migration-plan.js';
export type { MigrationTools } from './src/store/schema/migration-tools.js';

export {
  ConnectionError,
  CypherError,
  ImportError,
  ExportError,
  IndexError,
  KithgraphError,
  LimitError,
  ModelError,
  NotFoundError,
  QueryError,
  SearchSyntaxError,
  StaleEntityError,
  TransactionError,
  UniqueViolationError,
  ValidationError,
  type ValidationIssue,
} from './src/core/errors.js';
