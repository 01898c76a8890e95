// scripts/load-failure.ts puts this inline in each example: it must run when the page's own script can't be fetched.
async function explainFailure() {
  if (document.readyState === 'loading') await new Promise((resolve) => addEventListener('DOMContentLoaded', resolve));
  const template = document.querySelector('#engine-missing');
  const isLeftOut = template && (await fetch('../../engines/present.txt').catch(() => null))?.status === 404;
  if (isLeftOut) {
    document.querySelector('main').replaceChildren(document.querySelector('h1'), template.content.cloneNode(true));
    if (!navigator.gpu) document.querySelector('[data-needs-webgpu]').remove();
  } else {
    document.querySelector('[role=alert]').textContent =
      'A part of this page could not be downloaded. Check your connection, and reload the page.';
  }
  document.body.dataset.state = 'error';
}

addEventListener('error', ({ target }) => target.matches?.('script, [rel=modulepreload]') && explainFailure(), true);
// For what an engine imports later.
addEventListener('vite:preloadError', explainFailure);
