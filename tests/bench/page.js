/** A page that fails the run, and says why, if it logs or throws anything but what `harmless` matches. */
export async function watchedPage(browser, { viewport, harmless } = {}) {
  const page = await browser.newPage({ viewport });
  const report = (text) => {
    if (harmless?.test(text)) return;
    console.error(`The page reported: ${text}`);
    process.exitCode = 1;
  };
  page.on('console', (message) => report(message.text()));
  page.on('pageerror', (error) => report(error.stack || error.message));
  return page;
}
