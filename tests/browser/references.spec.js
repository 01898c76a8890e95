import { fragmentOf } from './support/demo.js';
import { expect, test } from './support/fixtures.js';

/** Where it starts. Left to itself it would make way for a legend, whose size depends on the font. */
const cursor = '0.47,0.745';
const matches = async (demo, name) => expect.soft(await demo.screenshot()).toMatchSnapshot(`${name}.png`);

test('the scene and the disc', async ({ demo }) => {
  await demo.open();
  await demo.hidePanels();
  await matches(demo, 'default');
  await demo.hover(640, 290);
  await matches(demo, 'disc-on-slope');
  await demo.hover(190, 347);
  await matches(demo, 'disc-across-silhouette');
  await demo.hover(282, 260);
  await matches(demo, 'disc-on-tower');
  await demo.drag([420, 250], [300, 340]);
  await matches(demo, 'after-drag');
});

test('the view modes', async ({ demo }) => {
  await demo.open(fragmentOf({ view: 'raw', cursor }));
  await matches(demo, 'raw-depth');
  for (const [name, values] of Object.entries({
    'linear-depth': { view: 'linear' },
    'world-position': { view: 'position' },
    'error-16-bit': { view: 'error', format: 'depth16unorm', near: 20, multisample: false },
    orthographic: { projection: 'orthographic', camera: '3300,1700,7000,30,-40,2400' },
  })) {
    await demo.follow({ ...values, cursor });
    await matches(demo, name);
  }
});

test('a viewshed, and the survey looks', async ({ demo }) => {
  const camera = '4096,5200,13200,0,-33,9500';
  await demo.open(fragmentOf({ camera, panel: 'sight', cursor: '0.5,0.52', hold: true, sightEye: 30 }));
  await matches(demo, 'viewshed');
  for (const look of ['relief', 'slope', 'contours']) {
    await demo.follow({ camera, look, cursor });
    await matches(demo, `look-${look}`);
  }
});

test.describe(() => {
  test.use({ viewport: { width: 480, height: 270 }, deviceScaleFactor: 2 });
  test('at a pixel ratio of 2', async ({ demo }) => {
    await demo.open();
    await demo.hidePanels();
    await demo.hover(250, 210);
    await matches(demo, 'ratio-2');
  });
});
