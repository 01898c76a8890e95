import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';

/** Each function's parameters and variables get the same few names, which pack well. */
const withPlainLocals = (code: string): string =>
  code.replace(/^fn [^]*?^}/gm, (body) => {
    const declared = [...body.matchAll(/\b(?:let|var) (\w+)|(\w+): /g)].map(
      ([, variable, parameter]) => variable ?? parameter,
    );
    const names = new Map([...new Set(declared)].map((name, i) => [name, `_${i.toString(36)}`]));
    return body.replace(/(?<![.\w]|@builtin\()\w+/g, (word) => names.get(word) ?? word);
  });

/** The spaces round <, >, & and − stay, or tokens would run together. */
const withoutSpaces = (code: string): string => code.replace(/(?<![>\s])\s*([{}();,:=*+/])\s*/g, '$1');

/** A minifier can't reach into a string, so the shaders are made small here. `npm start` serves them as they are. */
export const bareShaders: Plugin = {
  name: 'bare-shaders',
  apply: 'build',
  enforce: 'pre',
  load(id) {
    // The classic shader is there to be read.
    if (!id.endsWith('.wgsl?raw') || id.includes('classic-disc')) return null;
    const code = readFileSync(id.slice(0, -'?raw'.length), 'utf8').replace(/\/\/.*/g, '');
    // The demo's are edited, and the library exports that one.
    const isRead = !id.includes('shaders/library/') || id.includes('screen-to-world');
    const bare = isRead ? code : withoutSpaces(withPlainLocals(code));
    return `export default ${JSON.stringify(bare.replace(/\s*\n\s*/g, '\n'))};`;
  },
};
