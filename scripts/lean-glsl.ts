// What is done to naga's GLSL before it is shipped. Each step takes the result of the one before.

/** Line breaks stay round the directives alone. */
const compact = (glsl: string): string =>
  glsl
    .replace(/\/\/.*/g, '')
    .replace(/^(#.*)\n/gm, '$1\0')
    .replace(/\s+/g, ' ')
    .replace(/ ?([{}();,=*/<>?:&|]) ?/g, '$1')
    .replace(/(?<![-+]) ?([-+]) (?![-+])/g, '$1')
    .replaceAll('\0', '\n');

const mentions = (glsl: string, name: string): boolean => new RegExp(`\\b${name}\\b`).test(glsl);

const DECLARATION = /\b(?:bool|float|u?int|[iub]?vec\d|mat\dx\d) (\w+)(?=[=,;)])/g;

/**
 * naga reads each variable into a temporary of its own. One that holds a uniform is written out wherever it is used, and
 * any other if only the next statement uses it, so that the variable can't have changed.
 */
function withoutPlainLoads(code: string): string {
  const loads = [...code.matchAll(/(?<=[;{}])\w+ (_e\d+)=([a-z_][\w.]*);/gi)].reverse();
  for (const { 0: statement, 1: name, 2: value, index } of loads) {
    const rest = code.slice(index + statement.length);
    if (!value.startsWith('_group') && mentions(rest.replace(/^[^;{}]*/, ''), name)) continue;
    code = code.slice(0, index) + rest.replace(new RegExp(`\\b${name}\\b`, 'g'), value);
  }
  return code;
}

/** naga numbers a function's variables by what else is in the shader. Numbered afresh, it is the same in all, and packs well. */
function withPlainLocals(code: string): string {
  const names = new Map([...code.matchAll(DECLARATION)].map(([, name], i) => [name, `_${i.toString(36)}`]));
  return code.replace(/(?<![.\w])\w+/g, (word) => names.get(word) ?? word);
}

/** naga writes out every function that uses no binding, whichever stage calls it. A function comes before its callers. */
function withLeanFunctions(glsl: string): string {
  const heads = [...glsl.matchAll(/(?<=[;}])(?!else )\w+ (\w+)\([^()]*\){/g)];
  let kept = '';
  heads.reverse().forEach(({ 1: name, index }, i) => {
    if (name === 'main' || mentions(kept, name))
      kept = withPlainLocals(withoutPlainLoads(glsl.slice(index, heads[i - 1]?.index))) + kept;
  });
  return glsl.slice(0, heads.at(-1)?.index) + kept;
}

/**
 * Adreno drivers keep a struct's members in 16 bits in a fragment shader. Ours build none, but naga wraps one in each
 * uniform block, and declares those of the other stage. std140 lays a block's members out the same without it.
 */
function withoutStructs(glsl: string): string {
  for (const [declaration, name, members] of glsl.matchAll(/struct (\w+)({[^}]*});/g)) {
    const flat = glsl.replace(declaration, '').replace(new RegExp(`{${name} (\\w+);}`), `${members}$1`);
    if (!mentions(flat, name)) glsl = flat;
  }
  return glsl;
}

/** naga brackets every operation, also one that is the whole of an argument or of an assigned value. */
function withoutOuterBrackets(glsl: string): string {
  const [letters, opened]: [string[], number[]] = [[...glsl], []];
  for (const { 0: bracket, index } of glsl.matchAll(/[()]/g)) {
    const start = bracket === '(' ? void opened.push(index) : opened.pop();
    if (start === undefined || !/([(,]|[^=!<>]=)$/.test(glsl.slice(start - 2, start))) continue;
    if (/[;,)]/.test(glsl[index + 1])) letters[start] = letters[index] = '';
  }
  return letters.join('');
}

/** Such as _group_0_binding_3_fs, which src/webgl/programs.ts knows as _f_3. */
const withShortBindings = (glsl: string): string => glsl.replace(/_group_0_binding_(\d)_([fv])s/g, '_$2_$1');

export const leanGlsl = (glsl: string): string =>
  withShortBindings(withoutOuterBrackets(withoutStructs(withLeanFunctions(compact(glsl)))));
