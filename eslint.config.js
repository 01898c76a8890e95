import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Imports run one way: each layer lists the folders it may not reach into. */
const layer = (name, forbidden) => ({
  files: [`src/${name}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [{ regex: `^(\\.\\./)+(${forbidden})/|^(three|@babylonjs|playcanvas)` }] },
    ],
  },
});

export default defineConfig(
  { ignores: ['dist', 'lib', 'test-results'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['tests/**/*.js'],
    languageOptions: { globals: { GPUBufferUsage: 'readonly', GPUTextureUsage: 'readonly', GPUMapMode: 'readonly' } },
  },
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  layer('projection', 'heightfield|webgpu|io|demo|cli'),
  layer('heightfield', 'webgpu|io|demo|cli'),
  layer('webgpu', 'heightfield|io|demo|cli'),
  layer('io', 'projection|webgpu|demo|cli'),
  layer('demo', 'projection|heightfield|webgpu|io|cli|adapters'),
  {
    files: ['src/adapters/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '^(\\.\\./)+(projection|heightfield|webgpu|io|demo|cli|three|babylon|playcanvas)/' },
            { regex: '^(three|@babylonjs|playcanvas)', allowTypeImports: true, message: 'An adapter loads no engine.' },
          ],
        },
      ],
    },
  },
);
