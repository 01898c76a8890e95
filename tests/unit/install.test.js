// scripts/install.js, in a project of its own that has nothing to download.
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';

const project = mkdtempSync(join(tmpdir(), 'depthpick-install-'));
afterAll(() => rmSync(project, { recursive: true }));

test('an install that is up to date is left untouched, since other runs may be reading it', () => {
  const manifest = { name: 'app', type: 'module', engines: JSON.parse(readFileSync('package.json')).engines };
  const packages = {
    '': { name: 'app', dependencies: { part: 'file:part' } },
    'node_modules/part': { resolved: 'part', link: true },
    part: {},
  };
  cpSync('scripts', join(project, 'scripts'), { recursive: true });
  mkdirSync(join(project, 'part'));
  writeFileSync(join(project, 'part/package.json'), '{}');
  writeFileSync(join(project, 'package.json'), JSON.stringify({ ...manifest, ...packages[''] }));
  writeFileSync(join(project, 'package-lock.json'), JSON.stringify({ lockfileVersion: 3, packages }));
  const install = () => {
    const { status, stderr } = spawnSync(process.execPath, ['scripts/install.js'], { cwd: project, encoding: 'utf8' });
    expect(status, stderr).toBe(0);
  };

  install();
  expect(existsSync(join(project, 'node_modules/part'))).toBe(true);
  const stamp = join(project, 'node_modules/.installed-for');
  utimesSync(stamp, 0, 0);
  install();
  expect(statSync(stamp).mtimeMs).toBe(0);
}, 60_000);
