import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { chromium } from '@playwright/test';

// All of these together: with fewer there is an adapter, but screenshots of the canvas are blank.
const SOFTWARE_WEBGPU = [
  '--enable-unsafe-webgpu',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-angle=swiftshader',
  '--use-webgpu-adapter=swiftshader',
];

/** The npm package pins the rasteriser behind the reference images, and needs neither root nor a download. */
function packagedChromium() {
  const folder = fileURLToPath(new URL('../../node_modules/.cache/chromium', import.meta.url));
  mkdirSync(folder, { recursive: true });
  const hasNss = ['/usr/lib/x86_64-linux-gnu', '/usr/lib64', '/usr/lib'].some((libs) =>
    existsSync(`${libs}/libnss3.so`),
  );
  // It unpacks into TMPDIR and trusts what it finds there, which in /tmp may be another version's or another user's.
  // It adds its own libnss3, and sets the paths to it, only where it believes itself on AWS Lambda.
  const env = { ...process.env, TMPDIR: folder, ...(hasNss ? {} : { AWS_EXECUTION_ENV: 'AWS_Lambda_nodejs20.x' }) };
  const unpack = `import chromium from '@sparticuz/chromium';
    console.log(JSON.stringify({ executablePath: await chromium.executablePath(), libraries: process.env.LD_LIBRARY_PATH }));`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', unpack], { env, cwd: folder });
  const { executablePath, libraries } = JSON.parse(output);
  return hasNss ? { executablePath } : { executablePath, env: { ...process.env, LD_LIBRARY_PATH: libraries } };
}

/** Playwright's launch options. DEPTHPICK_BROWSER names another Chromium to use. */
export function launchOptions({ software = true } = {}) {
  const args = software ? SOFTWARE_WEBGPU : ['--enable-unsafe-webgpu'];
  if (process.env.DEPTHPICK_BROWSER) return { args, executablePath: process.env.DEPTHPICK_BROWSER };
  if (process.platform === 'linux' && process.arch === 'x64') return { args, ...packagedChromium() };
  return { args, channel: existsSync(chromium.executablePath()) ? 'chromium' : 'chrome' };
}
