import { fileURLToPath } from 'node:url';
import { builtPage, builtSite, lazily, serve } from '../../support/serve.js';

/** Serves the production build, under a sub-path to prove that it needs no root. */
export default async function setUp() {
  const engines = new URL('../../engines/', import.meta.url);
  const { origin, close } = await serve({
    '/any/sub-path': await builtSite(),
    '/hosts': lazily(() => builtPage(new URL('../../hosts', import.meta.url))),
    '/engines': lazily(() => builtPage(engines)),
    '/draping': lazily(() => builtPage(new URL('../../draping', import.meta.url))),
    '/recipes': lazily(() => builtPage(new URL('../../recipes/page', import.meta.url))),
    '/overhead': lazily(() => builtPage(new URL('../../bench/overhead', import.meta.url), { libraryApart: true })),
    '/oldest': lazily(() => builtPage(engines, { modules: fileURLToPath(new URL('oldest', engines)) })),
  });
  process.env.DEMO_URL = `${origin}/any/sub-path/`;
  process.env.HOSTS_URL = `${origin}/hosts/`;
  process.env.ENGINES_URL = `${origin}/engines/`;
  process.env.DRAPING_URL = `${origin}/draping/`;
  process.env.RECIPES_URL = `${origin}/recipes/`;
  process.env.OVERHEAD_URL = `${origin}/overhead/`;
  process.env.OLDEST_URL = `${origin}/oldest/`;
  return close;
}
