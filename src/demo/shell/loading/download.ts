/** Browsers hold no larger ArrayBuffer. */
export const MAX_FILE_BYTES = 2040 * 2 ** 20;

export async function download(url: URL, name: string, onProgress: (fraction: number) => void): Promise<Blob> {
  const failure = (cause: string): Error => new Error(`${name} could not be fetched: ${cause}.`);
  const response = await fetch(url).catch(() => {
    throw failure(
      'the server is unreachable, or does not allow other sites to read it (CORS). Download the file and drop it here',
    );
  });
  if (!response.ok) throw failure(`the server answered ${response.status} ${response.statusText}`.trim());

  const tooLarge = failure(`it is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB`);
  const expected = Number(response.headers.get('content-length'));
  if (expected > MAX_FILE_BYTES) throw tooLarge;
  const parts: BlobPart[] = [];
  const reader = response.body?.getReader();
  for (let received = 0; reader;) {
    const { done, value } = await reader.read().catch(() => {
      throw failure('the connection broke off');
    });
    if (done) break;
    parts.push(value);
    received += value.length;
    if (received > MAX_FILE_BYTES) throw tooLarge;
    onProgress(expected > 0 ? Math.min(1, received / expected) : 0);
  }
  return new Blob(parts);
}
