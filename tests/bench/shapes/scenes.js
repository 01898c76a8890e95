import { blobs, meander } from '../../support/shape-scenes.js';

export const lineThrough = (path) => ({ path, width: 3, widthUnits: 'pixels', color: [1, 0.2, 0.1, 1] });

/** By name. `share` scales how much there is. A segment is as long as a cell of the terrain. */
export function scenesOn({ high: corner, grid }, share) {
  const path = (segments) => [lineThrough(meander(1, Math.ceil(share * segments), corner, grid.columns))];
  const rings = blobs(1, Math.ceil(share * 1000), 100, corner);
  return {
    'A path of 1,000 segments': path(1000),
    '10,000 segments': path(10_000),
    '100,000 segments': path(100_000),
    '1,000 polygons of 100 vertices': rings.map((polygon) => ({ polygon, color: [0.1, 0.5, 1, 0.5] })),
  };
}

/** The same, with one more point 1,000 km off in its first shape. */
export function withOutlier([first, ...rest]) {
  const key = first.path ? 'path' : 'polygon';
  return [{ ...first, [key]: [...first[key], [1e6, 0, 3e5]] }, ...rest];
}
