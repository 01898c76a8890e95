// vite.config.ts puts this inline in each engine's page: it must run when the page's own script can't be fetched.
addEventListener(
  'error',
  async ({ target }) => {
    if (!(target instanceof HTMLScriptElement || target instanceof HTMLLinkElement)) return;
    if (document.readyState === 'loading')
      await new Promise((resolve) => addEventListener('DOMContentLoaded', resolve));
    document.body.dataset.state = 'error';
    document.querySelector('[role=alert]').textContent =
      'The engine could not be loaded. The npm package leaves it out: run npm start in a checkout to see this page.';
  },
  true,
);
