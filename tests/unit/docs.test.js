import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { entries } from '../support/public-names.js';

const read = (path) => readFileSync(path, 'utf8');
const proseOf = (page) => read(page).replace(/^```[^]*?^```/gm, '');
const DOCS = readdirSync('docs')
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);
const PAGES = ['README.md', 'CONTRIBUTING.md', ...DOCS];

/** As GitHub makes them from headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, '')
      .replaceAll(' ', '-'),
  );

test('every relative link leads to a file, and to a heading in it', () => {
  const links = PAGES.flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([text, path, anchor]) => ({
      text: `${page}: ${text}`,
      file: path ? join(dirname(page), path) : page,
      anchor,
    })),
  );
  const broken = links.filter(({ file, anchor }) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor)));
  expect(broken.map(({ text }) => text)).toEqual([]);
  expect(links.length).toBeGreaterThan(50);
});

test('every path and npm script that the docs name exists', () => {
  const text = PAGES.map(proseOf).join('\n');
  const paths = [...text.matchAll(/`((?:src|tests|shaders|scripts|examples|learn|\.ci|\.github)\/[\w./-]*)`/g)];
  expect(paths.map(([, path]) => path).filter((path) => !existsSync(path))).toEqual([]);
  const { scripts } = JSON.parse(read('package.json'));
  const named = [...text.matchAll(/npm run ([\w:]+)/g)].map(([, name]) => name);
  expect(named.filter((name) => !(name in scripts))).toEqual([]);
  expect(Math.min(paths.length, named.length)).toBeGreaterThan(10);
});

test('the README leads to every page', () => {
  expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`](${page})`))).toEqual([]);
});

test('the docs show the recipes that are tested', () => {
  const recipes = read('tests/hosts/recipes.js').match(/^export function[^]*?^}/gm);
  expect(recipes.length).toBe(3);
  for (const recipe of recipes) expect(read('docs/recipes.md')).toContain(recipe.replace('export ', ''));
});

test('the docs show each module of tests/recipes whole, as a block of its own', () => {
  const modules = readdirSync('tests/recipes').filter((name) => name.endsWith('.js'));
  const blocks = [...read('docs/recipes.md').matchAll(/^```js\n([^]*?)^```/gm)].map(([, code]) => code);
  expect(modules.filter((name) => !blocks.includes(read(`tests/recipes/${name}`)))).toEqual([]);
  expect(modules.length).toBeGreaterThan(2);
});

test.each(entries)('the table of entries lists just the values that $entry exports', ({ entry, exports }) => {
  const row = read('docs/api.md')
    .split('\n')
    .find((line) => line.startsWith(`| \`${entry}\` `));
  const listed = [...row.split('|')[2].matchAll(/`(\w+)`/g)].map(([, name]) => name);
  const values = exports.filter(({ isValue }) => isValue).map(({ name }) => name);
  expect(listed.sort()).toEqual(values.sort());
});

test.each(entries)('every name in $entry has a doc comment, and every call an example', ({ exports }) => {
  const names = exports.flatMap((each) => [each, ...each.members]);
  expect(names.filter(({ isDocumented }) => !isDocumented).map(({ name }) => name)).toEqual([]);
  expect(exports.filter(({ isCallable, hasExample }) => isCallable && !hasExample).map(({ name }) => name)).toEqual([]);
  expect(names.length).toBeGreaterThan(exports.length);
});
