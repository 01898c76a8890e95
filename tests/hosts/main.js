import { pointerToPixel } from 'depthpick';
import { checks } from './checks.js';

// Playwright calls these. Firefox, which it can't drive, is sent to ?report and posts its results.
Object.assign(window, { checks, pointerToPixel });

if (location.search === '?report') {
  const results = [];
  for (const [name, check] of Object.entries(checks)) {
    results.push(
      await check().then(
        (note) => ({ name, note }),
        (error) => ({ name, error: String(error) }),
      ),
    );
  }
  await fetch('/report/', { method: 'POST', body: JSON.stringify(results) });
}
