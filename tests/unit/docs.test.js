import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test.each(['raw', 'three'])('the docs show the %s example as it is', (name) => {
  expect(readFileSync('docs/api.md', 'utf8')).toContain(readFileSync(`examples/${name}/main.ts`, 'utf8'));
});
