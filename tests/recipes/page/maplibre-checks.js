import { addProtocol, Map, MercatorCoordinate, setWorkerUrl } from 'maplibre-gl';
import 'maplibre-gl/dist/maplibre-gl.css';
import workerUrl from 'maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url';
import { assert } from '../../hosts/host.js';
import { assertClose, gap, median } from '../../support/close.js';
import { pickingLayer } from '../maplibre.js';
import { assertDisc, changedPixels, eventAt, grid, HEIGHT, moveMouse, pictureOf, WIDTH } from './picture.js';

const CENTER = MercatorCoordinate.fromLngLat([11, 47]);
const METRE = CENTER.meterInMercatorCoordinateUnits();
const EXAGGERATION = 1.5;
const RADIUS = 400;
const TILE = 256;

/** Rolling hills, at a place in Mercator units. */
const heightAt = (x, y) => 1000 + 120 * Math.sin((x - CENTER.x) / METRE / 700) * Math.cos((y - CENTER.y) / METRE / 900);

setWorkerUrl(workerUrl);
addProtocol('hills', async ({ url }) => {
  const [zoom, column, row] = url.match(/\d+/g).map(Number);
  const image = new ImageData(TILE, TILE);
  for (let i = 0; i < TILE * TILE; i++) {
    const [x, y] = [column + ((i % TILE) + 0.5) / TILE, row + (Math.floor(i / TILE) + 0.5) / TILE];
    const terrarium = Math.round((heightAt(x / 2 ** zoom, y / 2 ** zoom) + 32768) * 256);
    image.data.set([terrarium >> 16, (terrarium >> 8) & 255, terrarium & 255, 255], 4 * i);
  }
  return { data: await createImageBitmap(image) };
});

const container = document.body.appendChild(document.createElement('div'));
container.style.cssText = `width: ${WIDTH}px; height: ${HEIGHT}px`;
const hills = { type: 'raster-dem', tiles: ['hills://{z}/{x}/{y}'], tileSize: TILE, encoding: 'terrarium' };
const map = new Map({
  container,
  center: CENTER.toLngLat(),
  zoom: 12,
  maxPitch: 85,
  attributionControl: false,
  style: {
    version: 8,
    transition: { duration: 0 },
    sources: { hills, shade: hills },
    terrain: { source: 'hills', exaggeration: EXAGGERATION },
    layers: [
      { id: 'ground', type: 'background', paint: { 'background-color': '#8fb07a' } },
      { id: 'shade', type: 'hillshade', source: 'shade' },
    ],
  },
});
await map.once('load');
const layer = pickingLayer({ radius: RADIUS });
map.addLayer(layer);

/** The last frame that the map draws by itself after `change`. */
async function pictureAfter(change) {
  let picture;
  const drawing = map.on('render', () => map.loaded() && (picture = pictureOf(map.getCanvas())));
  const idle = map.once('idle');
  await change();
  await idle;
  drawing.unsubscribe();
  return picture;
}

const lookWith = (camera) => pictureAfter(() => map.jumpTo(camera).triggerRepaint());

/**
 * `unproject` and `project` go by the DEM, and picks by the mesh, which has half as many samples each way. In a tilted
 * view the farthest cells are 208 m wide, and cut up to 6.3 m off these hills. Along a ray that grazes them, that
 * has no bound in metres, so there only the median is held.
 */
const FAR_LIMITS = { metres: Infinity, pixels: 0.3, elevation: 6.5 };
const NEAR_LIMITS = { metres: 0.5, pixels: 0.05, elevation: 0.5 };

async function agreesWithUnproject(camera, limits = FAR_LIMITS) {
  await lookWith(camera);
  const pixels = grid(30);
  const hits = await Promise.all(pixels.map((pixel) => layer.pick(eventAt(pixel))));
  const errors = hits.map((hit, i) => {
    assert(hit, `nothing at ${pixels[i]}`);
    const { x, y } = MercatorCoordinate.fromLngLat(hit.lngLat);
    const shown = map.project(hit.lngLat);
    return {
      metres: hit.lngLat.distanceTo(map.unproject(pixels[i])),
      pixels: gap([shown.x, shown.y], pixels[i]),
      elevation: Math.abs(hit.elevation - EXAGGERATION * heightAt(x, y)),
    };
  });
  return Object.entries(limits)
    .map(([name, limit]) => {
      const values = errors.map((error) => error[name]);
      assertClose(Math.max(...values), 0, limit, name);
      assertClose(median(values), 0, NEAR_LIMITS[name], `the median of ${name}`);
      return `${name} ${median(values).toFixed(2)} at the median and ${Math.max(...values).toFixed(2)} at most`;
    })
    .join('; ');
}

const TILTED = { pitch: 55, bearing: 35 };

// They run in order, on one map.
export const checks = {
  'picks agree with unproject, from above': () => agreesWithUnproject({ pitch: 0, bearing: 0 }, NEAR_LIMITS),
  'picks agree with unproject, with pitch and bearing': () => agreesWithUnproject(TILTED),

  'picks agree with unproject, after 100 more layers'() {
    for (let i = 0; i < 100; i++) {
      map.addLayer({ id: `more ${i}`, type: 'background', paint: { 'background-opacity': 0 } }, layer.id);
    }
    return agreesWithUnproject(TILTED);
  },

  async 'picks agree with unproject, with padding and a pixel ratio'() {
    map.setPixelRatio(3);
    try {
      return await agreesWithUnproject({ ...TILTED, padding: { left: 100 } });
    } finally {
      map.setPixelRatio(1);
      map.setPadding({ left: 0 });
    }
  },

  async 'the sky gives null'() {
    await lookWith({ pitch: 80 });
    assert((await layer.pick(eventAt([240, 5]))) === null, 'the sky was picked');
    assert(await layer.pick(eventAt([240, 250])), 'the ground was not picked');
  },

  async 'the cursor is draped round the pointer, and leaves with it'() {
    await moveMouse([WIDTH + 50, 50]);
    const before = await lookWith(TILTED);
    const pointer = [300, 190];
    const after = await pictureAfter(() => moveMouse(pointer));
    const center = map.unproject(pointer.map((value) => value + 0.5));
    const note = assertDisc(before, after, (pixel) => map.unproject(pixel).distanceTo(center), RADIUS, 20);
    const left = await pictureAfter(() => moveMouse([WIDTH + 50, 50]));
    assertClose(changedPixels(before, left).length, 0, 0, 'pixels changed');
    return note;
  },

  async 'a flat map gives null, and so does a layer that was removed'() {
    await pictureAfter(() => map.removeLayer(layer.id));
    assert((await layer.pick(eventAt([240, 250]))) === null, 'the removed layer picked');
    await pictureAfter(() => map.addLayer(layer));
    assert(await layer.pick(eventAt([240, 250])), 'the layer did not pick once it was added again');
    await pictureAfter(() => map.setTerrain(null));
    assert((await layer.pick(eventAt([240, 250]))) === null, 'the flat map was picked');
  },
};
