export { createHandler, type Handler } from '../../src/server/handler.js';
export type {
  ExtensionCall,
  ExtensionMethod,
  ExtensionParameter,
  Extensions,
} from '../../src/server/extension.js';
export type { ServerLimits } from '../../src/server/limits.js';
export type { HandlerOptions } from '../../src/server/options.js';
