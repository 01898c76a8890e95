import { pointerToPixel, Projector } from 'depthpick';
import { DepthPicker, DiscOverlay } from 'depthpick/webgl';
import { MercatorCoordinate } from 'maplibre-gl';
import { mat4d } from 'wgpu-matrix';

export function pickingLayer(cursor) {
  let map, picker, overlay, listening, pointer, frame, layerCount, depthRange;
  const follow = (event) => {
    pointer = event.type === 'pointerleave' ? null : event;
    map.triggerRepaint();
  };
  return {
    id: 'depthpick',
    type: 'custom',
    renderingMode: '3d',
    onAdd(owner, gl) {
      [map, picker, overlay] = [owner, new DepthPicker(gl), new DiscOverlay(gl)];
      listening = new AbortController();
      for (const type of ['pointermove', 'pointerleave']) {
        map.getCanvas().addEventListener(type, follow, { signal: listening.signal });
      }
    },
    onRemove() {
      listening.abort();
      picker.destroy();
      overlay.destroy();
      pointer = frame = null;
    },
    render(gl, { projectionMatrix: projection, defaultProjectionData: { mainMatrix } }) {
      // The range depends on the number of layers, and asking for it may wait for the GPU.
      const { length } = map.getLayersOrder();
      if (length !== layerCount) [layerCount, depthRange] = [length, gl.getParameter(gl.DEPTH_RANGE)];

      // The world is in metres east, north and up, from sea level at the map's centre.
      const origin = MercatorCoordinate.fromLngLat(map.getCenter());
      const metre = origin.meterInMercatorCoordinateUnits();
      const toClip = mat4d.scale(mat4d.translate(mainMatrix, [origin.x, origin.y, 0]), [metre, -metre, metre]);
      const view = mat4d.multiply(mat4d.inverse(projection), toClip);
      const { width, height } = map.getCanvas();
      const projector = new Projector({ view, projection, width, height, depthRange, clipDepth: 'minus-one-to-one' });
      frame = { projector, origin, metre };

      const pixel = pointer && pointerToPixel(pointer, map.getCanvas());
      if (pixel) overlay.draw(null, { axis: [0, 0, 1], ...cursor, projector, pixel });
    },
    async pick(event) {
      const pixel = frame && pointerToPixel(event, map.getCanvas());
      if (!pixel) return null;
      const { projector, origin, metre } = frame;
      const hit = await picker.pick(null, projector, ...pixel);
      if (!hit) return null;
      const [east, north, elevation] = hit.point;
      const lngLat = new MercatorCoordinate(origin.x + east * metre, origin.y - north * metre).toLngLat();
      return { lngLat, elevation };
    },
  };
}
