export { beginTest } from './begin-test.js';
export { testGraphs, type TestGraphs, type TestGraphsOptions } from './test-graphs.js';
