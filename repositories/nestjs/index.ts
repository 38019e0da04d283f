export {
  KithgraphModule,
  type KithgraphModuleAsyncOptions,
  type KithgraphModuleOptions,
} from './kithgraph-module.js';
export { graphToken, InjectGraph, InjectRepository, repositoryToken } from './tokens.js';
