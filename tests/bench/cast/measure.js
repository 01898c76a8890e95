import { GCProfiler, getHeapStatistics } from 'node:v8';

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function milliseconds(task) {
  const start = performance.now();
  task();
  return performance.now() - start;
}

/** The median time of each task, in ms. The tasks take turns, so a slow spell of the machine falls on all of them. */
export function interleave(tasks, { passes, warmUps }) {
  const times = tasks.map(() => []);
  for (let pass = -warmUps; pass < passes; pass++) {
    tasks.forEach((task, i) => {
      const time = milliseconds(task);
      if (pass >= 0) times[i].push(time);
    });
  }
  return times.map(median);
}

/** What a task allocates on the JavaScript heap, whether or not it was collected meanwhile. */
export function allocatedBytes(task) {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  task();
  let bytes = getHeapStatistics().used_heap_size - before;
  for (const { beforeGC, afterGC } of profiler.stop().statistics) {
    bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  }
  return bytes;
}

/** How many answers differ from the reference by more than `tolerance`. A NaN differs from everything. */
export function countDisagreements(distances, reference, tolerance) {
  return distances.filter((value, i) => value !== reference[i] && !(Math.abs(value - reference[i]) <= tolerance))
    .length;
}
