import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';
import { quickStart } from './quick-starts.ts';

const read = (name: string): string => readFileSync(new URL(`../examples/${name}`, import.meta.url), 'utf8');
const escaped = (text: string): string => text.trimEnd().replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** What an engine's page shows where the engine has been left out. */
function engineMissing(engine: string): string {
  const { commands, files } = quickStart(engine);
  const texts: Record<string, string> = { engine, commands, ...files };
  return read('engine-missing.html').replace(/{([\w.]+)}/g, (_, name: string) => escaped(texts[name]));
}

/** Replaces `<!-- load-failure -->`, or `<!-- load-failure: ENGINE -->`, with what explains a script that didn't come. */
export const loadFailure: Plugin = {
  name: 'load-failure',
  transformIndexHtml: (html) =>
    html.replace(
      /<!-- load-failure(?:: (.+))? -->/,
      (_, engine?: string) => `${engine ? engineMissing(engine) : ''}<script>${read('load-failure.js')}</script>`,
    ),
};
