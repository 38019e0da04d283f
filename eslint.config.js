import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { importX } from 'eslint-plugin-import-x';
import tseslint from 'typescript-eslint';

const SOURCE = ['index.ts', 'repositories/**/*.ts', 'decorators/**/*.ts', 'src/**/*.ts'];
const PAGE = 'src/server/explorer/page';

export default defineConfig(
  { ignores: ['dist', '**/node_modules'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    plugins: { 'import-x': importX },
    rules: {
      'import-x/no-duplicates': ['error', { 'prefer-inline': false }],
      'import-x/order': [
        'error',
        {
          alphabetize: { order: 'asc' },
          // Tests and examples import the package as its users do, whether or not it has been built.
          pathGroups: [{ pattern: 'kithgraph{,/*}', group: 'external' }],
          pathGroupsExcludedImportTypes: [],
        },
      ],
      '@typescript-eslint/no-import-type-side-effects': 'error',
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
    },
  },
  {
    files: SOURCE,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { project: 'tsconfig.build.json' } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      // An async function reports a bad argument by its promise, even if it awaits nothing.
      '@typescript-eslint/require-await': 'off',
    },
  },
  {
    // The page runs in a browser, so it alone has the DOM's types, and none of Node's.
    files: [`${PAGE}/**/*.ts`],
    languageOptions: { parserOptions: { project: `${PAGE}/tsconfig.json` } },
  },
);
