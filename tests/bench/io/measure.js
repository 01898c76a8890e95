// Opens one file in a fresh process, so that the peak memory is that file's alone, and prints the figures as JSON.
import { existsSync, readFileSync } from 'node:fs';

/** On Linux, maxRSS starts from the parent's size, so the kernel's own high-water mark is read instead. */
function peakBytes() {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) * 1024;
}

const [library, path] = process.argv.slice(2);
const { readHeightmap } = await import(library);
const bytes = readFileSync(path);
const before = process.memoryUsage.rss();
const start = performance.now();
const { field } = await readHeightmap(bytes, { name: path });
const milliseconds = performance.now() - start;
const peak = peakBytes() - before;
console.log(JSON.stringify({ milliseconds, peak, fileBytes: bytes.length, columns: field.columns, rows: field.rows }));
