/** The rays from the eye to every sample, their lengths, and the ground as the Earth's curve leaves it. */
export function raysToSamples(field, { eye, targetHeight = 0, earthRadius = Infinity }) {
  const { columns, cellSize, origin } = field;
  const offsetOf = (i) => [
    origin[0] + (i % columns) * cellSize[0] - eye[0],
    origin[2] + Math.floor(i / columns) * cellSize[1] - eye[2],
  ];
  const levels = Float64Array.from(field.heights, (_, i) => Math.hypot(...offsetOf(i)));
  const heights = field.heights.map((height, i) => height - levels[i] ** 2 / (2 * earthRadius));
  const rays = new Float64Array(6 * heights.length);
  const lengths = Float64Array.from(heights, (height, i) => {
    const [east, south] = offsetOf(i);
    const way = [east, origin[1] + height + targetHeight - eye[1], south];
    rays.set([...eye, ...(Math.hypot(...way) > 0 ? way : [0, 1, 0])], 6 * i);
    return Math.hypot(...way);
  });
  return {
    ground: new field.constructor({ heights, columns, rows: field.rows, cellSize, origin }),
    rays,
    lengths,
    levels,
  };
}

/** A viewshed by its definition. */
export function castEachSample(field, options) {
  const { ground, rays, lengths, levels } = raysToSamples(field, options);
  const distances = new Float64Array(lengths.length);
  ground.raycastMany(rays, distances);
  return Uint8Array.from(
    lengths,
    (length, i) => distances[i] >= length - 1e-5 - 1e-9 * length && !(levels[i] > options.radius),
  );
}
