// class-transformer has no public way to ask which of its decorators a class has.
declare module 'class-transformer/cjs/storage.js' {
  export const defaultMetadataStorage: {
    findTypeMetadata(
      target: object,
      property: string,
    ): { typeFunction?: () => unknown } | undefined;
    findTransformMetadatas(target: object, property: string, direction: number): unknown[];
    getExposedMetadatas(target: object): unknown[];
    getExcludedMetadatas(target: object): unknown[];
    getExcludedProperties(target: object, direction: number): string[];
    getStrategy(target: object): 'excludeAll' | 'exposeAll' | 'none';
  };
}
