import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test('the docs show the raw example as it is', () => {
  expect(readFileSync('docs/api.md', 'utf8')).toContain(readFileSync('examples/raw/main.ts', 'utf8'));
});

test('the docs show the recipes that are tested', () => {
  const recipes = readFileSync('tests/hosts/recipes.js', 'utf8').match(/^export function[^]*?^}/gm);
  expect(recipes.length).toBe(3);
  for (const recipe of recipes)
    expect(readFileSync('docs/pitfalls.md', 'utf8')).toContain(recipe.replace('export ', ''));
});
