// What is done to naga's GLSL before it is shipped. Each step takes the result of the one before.

/** Line breaks stay round the directives alone. */
const compact = (glsl: string): string =>
  glsl
    .replace(/\/\/.*/g, '')
    .replace(/^(#.*)\n/gm, '$1\0')
    .replace(/\s+/g, ' ')
    .replace(/ ?([{}();,=*/<>?:]) ?/g, '$1')
    .replaceAll('\0', '\n');

const mentions = (glsl: string, name: string): boolean => new RegExp(`\\b${name}\\b`).test(glsl);

const DECLARATION = /\b(?:bool|float|u?int|[iub]?vec\d|mat\dx\d) (\w+)(?=[=,;)])/g;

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
    if (name === 'main' || mentions(kept, name)) kept = withPlainLocals(glsl.slice(index, heads[i - 1]?.index)) + kept;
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

export const leanGlsl = (glsl: string): string => withoutStructs(withLeanFunctions(compact(glsl)));
