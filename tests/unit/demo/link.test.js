import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { viewOf } from '../../../src/demo/model/camera/view.ts';
import { contentOf, differenceOf } from '../../../src/demo/model/link/content.ts';
import { LinkReader } from '../../../src/demo/model/link/reader.ts';
import { readSource } from '../../../src/demo/model/link/source.ts';
import * as links from '../../../src/demo/model/link/view.ts';
import { generateTerrain } from '../../../src/demo/model/terrain/generate.ts';
import { hills, schema, stateOn, terrainFrom } from './worlds.js';

const SEED = 5;
const PAGE = 'https://example.org/depthpick/';
const terrain = terrainFrom(101, 101, hills);

const linkTo = (state, page) => links.linkTo(schema, state, page);
const readView = (link, state) => links.readView(schema, link, state);

function follow(address) {
  const link = new LinkReader(new URL(address, PAGE));
  const source = readSource(link);
  const state = stateOn({ ...terrain, source });
  return { source, state: { ...state, ...readView(link, state) }, notice: link.notice() };
}

// People keep links. Nothing in this block may be edited to make it pass: add a version and a migration.
describe('format 1', () => {
  const LINK =
    '?terrain=maps%2Fmy%2520hills.r16#v=1&encoding=terrarium&cellSize=5,7&heightRange=-10,20&columns=101&rows=101' +
    '&sampleType=int16&byteOrder=big&camera=500.25,700,1250,-12.5,-40,900&radius=77&marchStep=9&near=0.5' +
    '&exaggeration=2&color=%2300ffcc&opacity=40&boundedDisc=false&marchCount=300&marker=120&view=error' +
    '&projection=orthographic&reversed=false&format=depth16unorm&infiniteFar=false&multisample=false&eyeHeight=12' +
    '&fullDetail=true&panel=ray&pins=1,300,3.5,600;4,700,-8,300;5,1,0,2&measure=4,1&cursor=0.25,0.75&hold=true' +
    '&observer=10,20,0.5';

  test('a link with every key opens whole, and is written back the same', () => {
    const { source, state, notice } = follow(LINK);
    expect(notice).toBe('');
    expect(source).toEqual({
      kind: 'file',
      name: 'my hills.r16',
      url: 'maps/my%20hills.r16',
      bytes: null,
      corrections: {
        encoding: 'terrarium',
        cellSize: [5, 7],
        heightRange: [-10, 20],
        columns: 101,
        rows: 101,
        sampleType: 'int16',
        byteOrder: 'big',
      },
    });
    expect(state).toMatchObject({
      camera: { eye: [500.25, 700, 1250], yaw: -12.5, pitch: -40, focus: 900 },
      settings: { radius: 77, color: '#00ffcc', view: 'error', reversed: false, marchCount: 300 },
      pins: [
        { id: 1, point: [300, 3.5, 600] },
        { id: 4, point: [700, -8, 300] },
        { id: 5, point: [1, 0, 2] },
      ],
      measured: [4, 1],
      cursor: [0.25, 0.75],
      cursorHeld: true,
      observer: { turn: 10, tilt: 20, share: 0.5 },
    });
    expect(linkTo(state, PAGE)).toBe(PAGE + LINK);
  });

  test('a key left out has the same meaning as ever', () => {
    expect(follow('#v=1').source).toEqual({ kind: 'seed', seed: 1, size: 1025 });
    expect(follow('#v=1&seed=42&size=4097').source).toEqual({ kind: 'seed', seed: 42, size: 4097 });
    expect(follow('#v=1').state.settings).toMatchObject({
      color: '#ffb02e',
      opacity: 90,
      boundedDisc: true,
      marchCount: 150,
      marker: 50,
      view: 'shaded',
      projection: 'perspective',
      reversed: true,
      format: 'depth32float',
      infiniteFar: true,
      multisample: true,
      eyeHeight: 2,
      fullDetail: false,
      panel: 'none',
    });
  });

  test.each([
    [1, 1025, '7cd5f5762cade1d3'],
    [42, 2049, '087b3d6b83609617'],
  ])('seed %i at %i samples is the same land, to the bit', (seed, size, digest) => {
    const { heights } = generateTerrain(seed, size);
    expect(createHash('sha256').update(heights).digest('hex').slice(0, 16)).toBe(digest);
  });
});

// Links hold this too, so it may not be edited either.
test('a file’s content, which tells its place from its heights', () => {
  const map = { origin: [500_000, 4e6], columnStep: [10, 0], rowStep: [0, -10] };
  const content = contentOf({ ...terrain, file: { map } });
  expect(content).toBe('101x101-d73fdcfe-9b0799ce,9623d3df-1e116226');
  expect(differenceOf(content, { ...terrain, file: { map: { ...map, origin: [500_010, 4e6] } } })).toBe('place');
  expect(differenceOf(content, { ...terrainFrom(101, 101, () => 0), file: { map } })).toBe('heights');
});

test('pins enclose an area only in a link that says so', () => {
  const pins = '#v=1&pins=1,5,0,5;2,9,0,5;3,7,0,9';
  expect([pins, `${pins}&area=true`].map((link) => follow(link).state.settings.area)).toEqual([false, true]);
});

test(`whatever a value holds, the view is sound and the others are kept (seed ${SEED})`, () => {
  const keys = [
    'camera',
    'radius',
    'near',
    'exaggeration',
    'marchCount',
    'view',
    'color',
    'pins',
    'measure',
    'cursor',
    'observer',
    'seed',
    'v',
    '__proto__',
  ];
  const number = fc.oneof(
    fc.double().map(String),
    fc.constantFrom('', '1e999', '0x10', 'constructor', '0', '-1', '500'),
  );
  const values = fc.oneof(
    fc.string(),
    fc.array(number, { maxLength: 7 }).map(String),
    fc.array(number, { minLength: 6, maxLength: 6 }).map(String),
  );
  const property = fc.property(fc.constantFrom(...keys), values, (key, value) => {
    const { state } = follow(
      `#${new URLSearchParams([
        [key, value],
        ['opacity', 12],
      ])}`,
    );
    expect(viewOf(state).projector.ray(1, 1).direction.every(Number.isFinite)).toBe(true);
    expect(state.settings.opacity).toBe(12);
    expect(follow(linkTo(state, PAGE)).notice).toBe('');
  });
  fc.assert(property, { seed: SEED, numRuns: 1500 });
});

test.each([
  ['#radius=-5', /“radius”/],
  ['#camera=0,1e30,0,0,0,1', /“camera”/],
  ['#seed=1.5&size=99999', /“seed”, “size”/],
  ['#marchCount=1e9', /“marchCount”/],
  ['#%E0%A4%A', /made no sense/],
  ['#v=2', /newer/],
])('%s falls back to the defaults with a notice', (address, pattern) => {
  const { state, source, notice } = follow(address);
  expect(notice).toMatch(pattern);
  expect(linkTo({ ...state, terrain: { ...terrain, source } }, PAGE)).toBe(linkTo(follow('').state, PAGE));
});

test('one mangled pin doesn’t cost the others', () => {
  const { state, notice } = follow('#pins=1,5,0,5;2,oops;3,9e9,0,0;4,7,0,7');
  expect([state.pins.map(({ id }) => id), notice]).toEqual([[1, 4], expect.stringContaining('“pins”')]);
});

test('the demo links in the docs are sound', () => {
  const valleySized = terrainFrom(2, 2, (column) => 1200 * column, [8192, 8192]);
  const links = [...readFileSync('docs/pitfalls.md', 'utf8').matchAll(/localhost:5173\/(#[^)\s]+)/g)].map(
    (match) => match[1],
  );
  expect(links.length).toBeGreaterThan(4);
  for (const address of links) {
    const link = new LinkReader(new URL(address, PAGE));
    readView(link, stateOn({ ...valleySized, source: readSource(link) }));
    expect(link.notice(), address).toBe('');
  }
});
