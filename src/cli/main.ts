#!/usr/bin/env node
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import open from 'open';
import { parseArguments, USAGE } from './arguments.js';
import { serve } from './server.js';

// Through a variable, or the bundler would take the paths for assets to copy.
const here = import.meta.url;
const inPackage = (path: string): string => fileURLToPath(new URL(`../../${path}`, here));

async function main(args: string[]): Promise<void> {
  const options = parseArguments(args);
  if (options.help) return console.log(USAGE);
  if (options.version) return console.log(JSON.parse(await readFile(inPackage('package.json'), 'utf8')).version);

  const address = await serve({ site: inPackage('dist'), file: options.file, port: options.port });
  console.log(`depthpick is at ${address}\nPress Ctrl+C to stop.`);
  if (!options.open) return;
  const explain = (): void => console.log('No browser could be started; open that address yourself.');
  await open(address).then((browser) => browser.on('error', explain), explain);
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(`depthpick: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
});
