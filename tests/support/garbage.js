const LIBRARY = /\/src\/(depth|webgl|webgpu|adapters|projection)\/|wgpu-matrix/;

/** For each line of a bundle that isn't minified, whether it is the library's. The bundler names each module's source. */
async function libraryLinesOf(url) {
  let isLibrary = false;
  return (await (await fetch(url)).text()).split('\n').map((line) => {
    if (line.startsWith('//#region '))
      isLibrary = LIBRARY.test(line.replace(' ', '/')) && !/node_modules\/(?!wgpu-matrix)/.test(line);
    return isLibrary;
  });
}

/** The bytes that the library's own code allocates in a page during some work, by Chromium's sampling of the heap. */
export async function garbageOf(page, work) {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.startSampling', {
    samplingInterval: 128,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  });
  await work();
  const { profile } = await session.send('HeapProfiler.stopSampling');
  await session.detach();

  const scripts = new Map();
  /** A built-in function counts with its caller. */
  async function total({ callFrame: { url, lineNumber }, selfSize, children }, isLibrary) {
    if (url.startsWith('http')) {
      if (!scripts.has(url)) scripts.set(url, await libraryLinesOf(url));
      isLibrary = scripts.get(url)[lineNumber];
    }
    let sum = isLibrary ? selfSize : 0;
    for (const child of children) sum += await total(child, isLibrary);
    return sum;
  }
  return total(profile.head, false);
}
