export * from '../../docs/examples/school.js';
