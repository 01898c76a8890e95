// Adreno drivers keep a struct's members in 16 bits in a fragment shader. WebGPU's compatibility mode runs on them too.
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { wgslToGlsl } from '../../scripts/wgsl-to-glsl.ts';

const wgslIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.wgsl'))
    .map((name) => `${folder}/${name}`);

test.each(wgslIn('shaders/library/webgl').filter((file) => !file.endsWith('seal.wgsl')))(
  'the GLSL of %s has no struct in its fragment shader, and no function that is never called',
  async (file) => {
    const code = await wgslToGlsl.load.call({ addWatchFile() {} }, `${resolve(file)}?glsl`);
    const stages = JSON.parse(code.slice('export default '.length, -1));
    expect(stages.fragment ?? '').not.toMatch(/\bstruct\b/);
    for (const glsl of Object.values(stages)) {
      const names = [...glsl.matchAll(/[;}](?:void|bool|float|[iub]?vec\d|mat\dx\d) (\w+)\([^()]*\){/g)].map(
        ([, name]) => name,
      );
      expect(names.filter((name) => glsl.split(`${name}(`).length === 2)).toEqual(['main']);
    }
  },
);

test('in WGSL, only vertex shaders take or build a struct of floats', () => {
  const code = [...wgslIn('shaders'), ...wgslIn('examples')]
    .map((file) => readFileSync(file, 'utf8').replace(/\/\/.*/g, ''))
    .join('\n');
  const structs = [...code.matchAll(/^struct (\w+) {([^}]*)}/gm)].filter(([, , members]) => /f32|\df\b/.test(members));
  const functions = [...code.matchAll(/^(@\w+.*\n)?fn (\w+)[^]*?^}/gm)].filter(
    ([, stage]) => !stage?.startsWith('@vertex'),
  );
  const uses = functions.flatMap(([body, , name]) =>
    structs
      .filter(([, struct]) => new RegExp(`\\b${struct}\\b`).test(body))
      .map(([, struct]) => `${struct} in ${name}`),
  );
  expect(uses).toEqual([]);
  expect(code).not.toMatch(new RegExp(`var<private> \\w+: (${structs.map(([, name]) => name).join('|')})\\b`));
  expect([structs.length > 10, functions.length > 50]).toEqual([true, true]);
});
