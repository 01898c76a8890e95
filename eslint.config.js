import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const LIBRARY = 'projection|heightfield|depth|webgpu|webgl|io|cli|adapters';

/** Imports run one way: each layer lists the folders it may not reach into. */
const layer = (name, forbidden, ...more) => ({
  files: [`src/${name}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [{ regex: `^(\\.\\./)+(${forbidden})/|^(three|@babylonjs|playcanvas)` }, ...more] },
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
  layer('projection', 'heightfield|depth|webgpu|webgl|io|demo|cli'),
  layer('heightfield', 'depth|webgpu|webgl|io|demo|cli'),
  layer('depth', 'heightfield|webgpu|webgl|io|demo|cli|adapters'),
  layer('webgpu', 'heightfield|webgl|io|demo|cli|adapters'),
  layer('webgl', 'heightfield|webgpu|io|demo|cli|adapters'),
  layer('io', 'projection|depth|webgpu|webgl|demo|cli'),
  layer('learn', `${LIBRARY}|demo`),
  layer('demo', LIBRARY),
  layer('demo/shell', `${LIBRARY}|features`),
  layer('demo/renderer', `${LIBRARY}|features|shell`),
  layer('demo/model', `${LIBRARY}|features|shell|renderer`),
  layer('demo/features', `${LIBRARY}|features`, { regex: '^\\.\\./[^.]', message: 'No feature imports another.' }),
  {
    files: ['src/demo/model/**', 'src/adapters/frame/**'],
    rules: { 'no-restricted-globals': ['error', 'document', 'window', 'navigator', 'location', 'devicePixelRatio'] },
  },
  layer('adapters/frame', 'webgpu|webgl|graphics|core'),
  layer('adapters/core', 'webgpu|webgl|graphics'),
  {
    files: ['src/adapters/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '^(\\.\\./)+(projection|heightfield|io|demo|cli|three|babylon|playcanvas)/' },
            { regex: '^(three|@babylonjs|playcanvas)', allowTypeImports: true, message: 'An adapter loads no engine.' },
          ],
        },
      ],
    },
  },
);
