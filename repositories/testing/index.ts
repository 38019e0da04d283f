export { beginTest } from './begin-test.js';
export { providerConformance, type ConformanceCase } from './provider-conformance.js';
export { testGraphs, type TestGraphs, type TestGraphsOptions } from './test-graphs.js';
