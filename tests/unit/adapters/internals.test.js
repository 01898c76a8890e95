import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { internalsCheck } from '../../../src/adapters/core/errors.ts';

test('a check names the member that is missing, and takes null only where it is allowed', () => {
  const check = internalsCheck('Engine', '1 to 2');
  const engine = { target: null, unset: undefined, state: { depth: false } };
  check(engine, 'target?', 'unset?', 'state.depth');
  for (const path of ['target', 'target.width?', 'gone?', 'state.blend']) {
    expect(() => check(engine, path)).toThrow(
      `this version of Engine, which has no ${path.replace('?', '')}. Use Engine 1 to 2`,
    );
  }
  const once = check.once('state');
  for (let attempt = 0; attempt < 2; attempt++) expect(() => once({})).toThrow(/no state/);
  once(engine);
  once({});
});

/** The interfaces that describe our own objects, and not the engine's. */
const OURS = ['Targets', 'Passes'];

test.each(['three', 'babylon', 'playcanvas'])(
  'each private member of %s that we read is checked for, or optional',
  (engine) => {
    const folder = `src/adapters/${engine}`;
    const parse = (name) =>
      ts.createSourceFile(name, readFileSync(`${folder}/${name}`, 'utf8'), ts.ScriptTarget.ES2022);
    const words = new Set();
    const gather = (node) => {
      if (ts.isStringLiteralLike(node)) for (const word of node.text.split(/\W+/)) words.add(word);
      ts.forEachChild(node, gather);
    };
    for (const name of readdirSync(folder)) gather(parse(name));
    const members = parse('internals.ts')
      .statements.filter((node) => ts.isInterfaceDeclaration(node) && !OURS.includes(node.name.text))
      .flatMap((node) => node.members.filter(({ questionToken }) => !questionToken).map(({ name }) => name.text));
    expect(members.length).toBeGreaterThan(15);
    expect(members.filter((name) => !words.has(name))).toEqual([]);
  },
);
