import { CENTER, MeshBVH, SAH } from 'three-mesh-bvh';
import { Heightfield } from '../../../lib/index.js';
import { allocatedBytes, countDisagreements, interleave, median, milliseconds } from './measure.js';
import {
  bvhMethod,
  makeGeometry,
  marchMethod,
  rapierMethod,
  raycasterMethod,
  raycastManyMethod,
  raycastMethod,
} from './methods.js';
import { makeRaySets } from './rays.js';
import { figure, printTable, ratio } from './report.js';

/** A plain Raycaster tests every triangle, so it gets only the first few rays of each set, once. */
const RAYCASTER_RAYS = 3;
/** In metres. Rapier works in f32, the others in f64. */
const TOLERANCE = 1e-6;
const RAPIER_TOLERANCE = 0.25;
/** In f32, a ray that skims a crest or runs along a seam can go either way. More than this share is a wrong set-up. */
const RAPIER_DISAGREEMENT = 0.005;

/** Prints one terrain's tables, and returns its figures for the summary. Throws if the answers don't agree. */
export async function compareWithPeers(terrain, { rayCount, passes, buildPasses }) {
  const { field, bvh, ourBuild, bvhBuild } = measureBuilds(terrain, buildPasses);
  const geometry = makeGeometry(terrain);
  const bestBvh = new MeshBVH(geometry, { strategy: SAH });
  const rapier = await rapierMethod(terrain);
  const single = raycastMethod(field);
  const many = raycastManyMethod(field);
  const march = marchMethod(field);
  const raycaster = raycasterMethod(geometry);
  const peers = [bvhMethod('three-mesh-bvh, default', bvh), bvhMethod('three-mesh-bvh, SAH', bestBvh), rapier];
  // Each of ours runs after a peer, so that neither finds the cache warmed by the other.
  const methods = [peers[0], single, peers[1], many, rapier, march];

  const sets = makeRaySets(field, rayCount);
  const results = Object.entries(sets).map(([set, rays]) => {
    const answers = new Map(methods.map((method) => [method, new Float64Array(rayCount)]));
    const tasks = methods.map((method) => () => method.cast(rays, answers.get(method)));
    const times = interleave(tasks, { passes, warmUps: 2 });
    const micros = new Map(methods.map((method, i) => [method, (1000 * times[i]) / rayCount]));
    answers.set(raycaster, new Float64Array(RAYCASTER_RAYS));
    micros.set(raycaster, (1000 * milliseconds(() => raycaster.cast(rays, answers.get(raycaster)))) / RAYCASTER_RAYS);

    const exact = answers.get(many);
    for (const method of [single, ...peers, raycaster]) {
      const count = countDisagreements(answers.get(method), exact, method === rapier ? RAPIER_TOLERANCE : TOLERANCE);
      if (count > (method === rapier ? RAPIER_DISAGREEMENT * rayCount : 0)) {
        throw new Error(`${method.name} disagrees with raycastMany on ${count} ${set} rays over ${terrain.name}`);
      }
    }
    const fastestPeer = Math.min(...peers.map((peer) => micros.get(peer)));
    return {
      micros,
      singleSpeedup: fastestPeer / micros.get(single),
      manySpeedup: fastestPeer / micros.get(many),
      rapierDisagreements: countDisagreements(answers.get(rapier), exact, RAPIER_TOLERANCE),
      ...marchError(answers.get(march), exact, march.stepSize),
    };
  });
  rapier.free();

  const row = (title, cell) => [title, ...results.map(cell)];
  printTable(
    `${terrain.name}: µs a ray`,
    ['Method', ...Object.keys(sets)],
    [
      ...[single, many, ...peers, raycaster, march].map((method) =>
        row(method.name, ({ micros }) => figure(micros.get(method))),
      ),
      row('`raycast` against the fastest peer', (result) => ratio(result.singleSpeedup)),
      row('`raycastMany` against the fastest peer', (result) => ratio(result.manySpeedup)),
      row(`Rapier's answers off by over ${RAPIER_TOLERANCE} m`, (result) => result.rapierDisagreements),
      row(`March, step ${figure(march.stepSize)} m: median error`, (result) => result.medianError),
      row('March: first hits stepped over', (result) => result.steppedOver),
    ],
  );

  const distances = new Float64Array(rayCount);
  const allocated = (task) => median([1, 2, 3].map(() => allocatedBytes(task)));
  // Measuring allocates a little by itself, which an empty task shows.
  const bytes = allocated(() => many.cast(sets.mixed, distances)) - allocated(() => {});
  const { position } = bvh.geometry.attributes;
  const { roots, index } = MeshBVH.serialize(bvh, { cloneBuffers: false });
  return {
    name: terrain.name,
    singleSpeedup: results[0].singleSpeedup,
    manySpeedup: results[0].manySpeedup,
    bytesPerRay: Math.max(bytes, 0) / rayCount,
    ourBuild,
    bvhBuild,
    ourMemory: field.indexBytes / terrain.heights.byteLength,
    bvhMemory:
      [...roots, index, position.array].reduce((sum, part) => sum + part.byteLength, 0) / terrain.heights.byteLength,
  };
}

/** Against the tree's quickest build, and not counting the making of its mesh. */
function measureBuilds(terrain, passes) {
  const ours = [];
  const theirs = [];
  let field, bvh;
  for (let pass = 0; pass < passes; pass++) {
    // A build reorders the mesh's triangles, so each starts from a fresh one.
    const geometry = makeGeometry(terrain);
    theirs.push(milliseconds(() => (bvh = new MeshBVH(geometry, { strategy: CENTER }))));
    ours.push(milliseconds(() => (field = new Heightfield(terrain))));
  }
  return { field, bvh, ourBuild: median(ours), bvhBuild: median(theirs) };
}

function marchError(marched, exact, stepSize) {
  const errors = Array.from(exact, (distance, i) => marched[i] - distance).filter((_, i) => exact[i] < Infinity);
  if (errors.length === 0) return { medianError: 'no hits', steppedOver: 'no hits' };
  return {
    medianError: `${figure(median(errors))} m`,
    steppedOver: `${figure((100 * errors.filter((error) => error > stepSize).length) / errors.length)}%`,
  };
}
