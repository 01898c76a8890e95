import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { builtPage, serve } from '../../support/serve.js';

/** Serves the production build, under a sub-path to prove that it needs no root. */
export default async function setUp() {
  const { origin, close } = await serve({
    '/any/sub-path': sirv(fileURLToPath(new URL('../../../dist', import.meta.url))),
    '/hosts': await builtPage(new URL('../../hosts', import.meta.url)),
    '/engines': await builtPage(new URL('../../engines', import.meta.url)),
  });
  process.env.DEMO_URL = `${origin}/any/sub-path/`;
  process.env.HOSTS_URL = `${origin}/hosts/`;
  process.env.ENGINES_URL = `${origin}/engines/`;
  return close;
}
