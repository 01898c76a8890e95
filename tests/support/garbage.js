/**
 * The bytes that the library's own code allocates during some work, by Chromium's sampling of the heap. The page must
 * have been built with `libraryApart`.
 */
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

  /** A built-in function counts with its caller. */
  const total = ({ callFrame: { url }, selfSize, children }, isCallerOurs) => {
    const isOurs = url ? url.includes('/library-') : isCallerOurs;
    return children.reduce((sum, child) => sum + total(child, isOurs), isOurs ? selfSize : 0);
  };
  return total(profile.head, false);
}
