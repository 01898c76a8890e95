// CesiumJS's two ways of draping, on its own globe with the same heights, shapes and camera. It draws on WebGL 2.
import { median } from '../../support/close.js';

/** Mackay's north-west corner, roughly. Cesium fits a ground polyline's volume to the real heights there. */
const [WEST, NORTH] = [-113.75, 44.08];
const METRES_A_DEGREE = [111_320 * Math.cos((NORTH * Math.PI) / 180), 111_130];
const TILE_SIDE = 33;

function loadCesium() {
  window.CESIUM_BASE_URL = '/cesium/';
  return new Promise((resolve, onerror) => {
    const script = { src: '/cesium/Cesium.js', onload: () => resolve(window.Cesium), onerror };
    document.head.append(Object.assign(document.createElement('script'), script));
  });
}

function createWidget(Cesium, { terrain: { field, high }, camera, eye, width, height }, placeOf) {
  const tiling = new Cesium.GeographicTilingScheme();
  const heightsOf = (column, row, level) => {
    const tile = tiling.tileXYToNativeRectangle(column, row, level);
    return Float32Array.from({ length: TILE_SIDE ** 2 }, (_, i) => {
      const x = (tile.west + (tile.width * (i % TILE_SIDE)) / (TILE_SIDE - 1) - WEST) * METRES_A_DEGREE[0];
      const z = (NORTH - tile.north + (tile.height * Math.floor(i / TILE_SIDE)) / (TILE_SIDE - 1)) * METRES_A_DEGREE[1];
      return field.heightAt(x, z) ?? field.heightAt(1, 1);
    });
  };
  const box = document.body.appendChild(document.createElement('div'));
  const widget = new Cesium.CesiumWidget(box, {
    terrainProvider: new Cesium.CustomHeightmapTerrainProvider({
      width: TILE_SIDE,
      height: TILE_SIDE,
      callback: heightsOf,
    }),
    baseLayer: false,
    skyBox: false,
    skyAtmosphere: false,
    scene3DOnly: true,
    msaaSamples: 1,
    useDefaultRenderLoop: false,
  });
  Object.assign(widget.canvas.style, { width: `${width}px`, height: `${height}px` });
  widget.resize();
  // So that it has as much ground in view as we have.
  const [east, south] = [WEST + high[0] / METRES_A_DEGREE[0], NORTH - high[2] / METRES_A_DEGREE[1]];
  widget.scene.globe.cartographicLimitRectangle = Cesium.Rectangle.fromDegrees(WEST, south, east, NORTH);
  widget.camera.frustum.fov = 2 * Math.atan((Math.tan(Math.PI / 8) * width) / height);
  const [heading, pitch] = [camera.yaw, camera.pitch].map(Cesium.Math.toRadians);
  widget.camera.setView({ destination: placeOf(eye), orientation: { heading, pitch } });
  return widget;
}

/** Each makes a primitive of a list of shapes that are all paths or all polygons. */
function waysOf(Cesium, placeOf) {
  const packed = (points) => Float64Array.from(Cesium.Cartesian3.packArray(points.map(placeOf)));
  return {
    volumes(shapes) {
      const geometryInstances = shapes.map(({ path, polygon, color, width }) => {
        const positions = (path ?? polygon).map(placeOf);
        const geometry = path
          ? new Cesium.GroundPolylineGeometry({ positions, width })
          : Cesium.PolygonGeometry.fromPositions({ positions });
        const attributes = { color: Cesium.ColorGeometryInstanceAttribute.fromColor(new Cesium.Color(...color)) };
        return new Cesium.GeometryInstance({ geometry, attributes });
      });
      const options = { geometryInstances, asynchronous: false };
      return shapes[0].path
        ? new Cesium.GroundPolylinePrimitive({ ...options, appearance: new Cesium.PolylineColorAppearance() })
        : new Cesium.GroundPrimitive(options);
    },
    vectors(shapes) {
      const kind = shapes[0].path ? 'Polyline' : 'Polygon';
      const collection = new Cesium[`Buffer${kind}Collection`]({
        primitiveCountMax: shapes.length,
        vertexCountMax: shapes.reduce((sum, { path, polygon }) => sum + (path ?? polygon).length, 0),
        heightReference: Cesium.HeightReference.CLAMP_TO_TERRAIN,
      });
      for (const { path, polygon, color, width } of shapes) {
        const material = new Cesium[`Buffer${kind}Material`]({ color: new Cesium.Color(...color), width });
        collection.add({ positions: packed(path ?? polygon), material }, new Cesium[`Buffer${kind}`]());
      }
      return collection;
    },
  };
}

/** For each way and scene, the milliseconds that it adds to a frame, and the script's time in the frame that first has it. */
export async function measureCesium(view, scenes, passes) {
  const Cesium = await loadCesium();
  await Cesium.GroundPolylinePrimitive.initializeTerrainHeights();
  const placeOf = ([x, y, z]) =>
    Cesium.Cartesian3.fromDegrees(WEST + x / METRES_A_DEGREE[0], NORTH - z / METRES_A_DEGREE[1], y);
  const { scene, canvas } = createWidget(Cesium, view, placeOf);
  scene.rethrowRenderErrors = true;
  const gl = canvas.getContext('webgl2');
  const pixels = new Uint32Array(canvas.width * canvas.height);
  const frame = async (before) => {
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    before?.();
    scene.render();
    const script = performance.now() - start;
    gl.readPixels(0, 0, canvas.width, canvas.height, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(pixels.buffer));
    return { script, whole: performance.now() - start };
  };
  const steadyTime = async () => {
    do await frame();
    while (!scene.globe.tilesLoaded);
    const times = [];
    while (times.length < passes) times.push((await frame()).whole);
    return median(times);
  };
  await frame();
  await steadyTime();

  const results = {};
  for (const [way, create] of Object.entries(waysOf(Cesium, placeOf))) {
    for (const [name, shapes] of Object.entries(scenes)) {
      const [bare, barePixels] = [await steadyTime(), pixels.slice()];
      await frame(() => scene.primitives.add(create(shapes)));
      const added = (await steadyTime()) - bare;
      if (pixels.every((pixel, i) => pixel === barePixels[i])) throw new Error(`Cesium’s ${way} drew nothing: ${name}`);
      // Its shaders are compiled by now.
      const { script } = await frame(() => (scene.primitives.removeAll(), scene.primitives.add(create(shapes))));
      results[`${name} ${way}`] = { whole: added, script };
      scene.primitives.removeAll();
    }
  }
  return results;
}
