import { defineConfig } from 'vite';

// One output file a source file, with the shaders inlined and every dependency left as an import.
export default defineConfig({
  publicDir: false,
  build: {
    outDir: 'lib',
    target: 'es2022',
    minify: false,
    lib: {
      entry: {
        index: 'src/index.ts',
        'webgpu/index': 'src/webgpu/index.ts',
        'io/index': 'src/io/index.ts',
        'cli/main': 'src/cli/main.ts',
      },
      formats: ['es'],
    },
    rolldownOptions: {
      external: /^(node:|@?[a-z][\w-]*(\/|$))(?!.*\.ts$)/,
      output: { preserveModules: true, preserveModulesRoot: 'src' },
    },
  },
});
