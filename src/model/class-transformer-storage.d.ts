// class-transformer has no public way to ask which of its decorators a class has.
declare module 'class-transformer/cjs/storage.js' {
  import type { TypeMetadata } from 'class-transformer';

  export const defaultMetadataStorage: {
    findTypeMetadata(target: object, property: string): TypeMetadata | undefined;
    findTransformMetadatas(target: object, property: string, direction: number): unknown[];
    getExposedMetadatas(target: object): unknown[];
    getExcludedMetadatas(target: object): unknown[];
    getStrategy(target: object): 'excludeAll' | 'exposeAll' | 'none';
  };
}
