import type { Directory } from './directory.js';
import { imageSize } from './layout.js';

/** Bits of the subfile type. */
const OVERVIEW = 1;
const MASK = 4;
/** An overview with less than this share of the allowed samples loses more than thinning a larger image would. */
const COARSEST_SHARE = 1 / 16;

const kind = (directory: Directory): number => directory.number('subfileType', 0) & (OVERVIEW | MASK);
const samples = (directory: Directory): number => imageSize(directory).reduce((a, b) => a * b);

/** The main image if it fits, else the best overview; and the mask that goes with it. */
export function chooseImage(directories: Directory[], maxSamples: number): { image: Directory; mask?: Directory } {
  const [main] = directories;
  // Overviews after the next page are that page's.
  const nextPage = directories.findIndex((directory, i) => i > 0 && kind(directory) === 0);
  const own = directories.slice(1, nextPage < 0 ? undefined : nextPage);
  const overviews = own.filter((directory) => kind(directory) === OVERVIEW && isOverviewOf(main, directory));
  const levels = [main, ...overviews.sort((a, b) => samples(b) - samples(a))];

  const image =
    samples(main) <= maxSamples
      ? main
      : (levels.find((level) => samples(level) <= maxSamples && samples(level) >= maxSamples * COARSEST_SHARE) ??
        levels.findLast((level) => samples(level) > maxSamples) ??
        main);
  const size = imageSize(image).join();
  return { image, mask: own.find((directory) => kind(directory) & MASK && imageSize(directory).join() === size) };
}

/** A thumbnail carries the same flag, but is a picture with another depth. */
function isOverviewOf(main: Directory, candidate: Directory): boolean {
  const alike = (['bitsPerSample', 'samplesPerPixel', 'sampleFormat'] as const).every(
    (tag) => main.number(tag, 1) === candidate.number(tag, 1),
  );
  return alike && samples(candidate) < samples(main) && Math.min(...imageSize(candidate)) >= 2;
}
