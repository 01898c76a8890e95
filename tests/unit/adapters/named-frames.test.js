// Frames that apps draw, each with what it should give. The simulator's pixels are the oracle for picks and drapes.
import { describe, expect, test } from 'vitest';
import { ALL, cameraAt, discsWith, LEFT, RIGHT, Simulator, wrongDrapes, wrongPicks } from './simulator.js';

const [A, B] = [1, 2].map(cameraAt);
const FLOOR = { box: [0, 2, 12, 6], z: 0.6 };
const WALL = { box: [4, 1, 4, 4], z: 0.4 };
const SCENE = [FLOOR, WALL];
const POINTERS = [
  [2, 5],
  [9, 6],
];

const cleared = (gpu, camera, draws, options) => (target) => {
  gpu.clear(target, { scissor: options?.viewport });
  gpu.render(target, camera, draws, options);
};

/** `app` makes its targets, and returns what draws a frame. `copies` are those of a frame with discs, on each API. */
const FRAMES = {
  'a scene on the canvas': {
    copies: { webgpu: 0, webgl: 1 },
    app: (gpu) => () => cleared(gpu, A, SCENE)(gpu.canvas),
  },
  'scene, bloom, canvas': {
    copies: { webgpu: 0, webgl: 1 },
    app(gpu) {
      const [scene, half, blurred] = [gpu.target(), gpu.target({ width: 6 }), gpu.target({ width: 6 })];
      return () => {
        cleared(gpu, A, SCENE)(scene);
        gpu.effect(half, [scene]);
        gpu.effect(blurred, [half]);
        gpu.effect(gpu.canvas, [scene]);
        gpu.effect(gpu.canvas, [blurred], { coverage: 'blends' });
      };
    },
  },
  'a renderer that never clears, with a still camera': {
    app: (gpu) => () => gpu.render(gpu.canvas, A, SCENE),
  },
  'a mask that is drawn into the scene’s depth, and an effect inside it': {
    app(gpu) {
      const [first, second] = [gpu.target(), gpu.target()];
      return () => {
        cleared(gpu, A, SCENE)(first);
        gpu.effect(second, [first], { writesDepth: true });
        for (const target of [first, second]) gpu.render(target, undefined, [{ kind: 'shell', z: 0 }]);
        gpu.effect(first, [second], { coverage: 'masked' });
        gpu.effect(gpu.canvas, [first]);
      };
    },
  },
  'a scissored depth clear, then a second camera over the whole view': {
    app: (gpu) => () => {
      cleared(gpu, A, SCENE)(gpu.canvas);
      gpu.clear(gpu.canvas, { color: false, scissor: RIGHT });
      gpu.render(gpu.canvas, B, [{ box: [0, 3, 12, 5], z: 0.8 }]);
    },
  },
  'split screen through one composer': {
    app(gpu) {
      const composer = gpu.composer({ width: 6, effects: 1 });
      return () => {
        composer(cleared(gpu, A, SCENE), { viewport: LEFT });
        composer(cleared(gpu, B, SCENE), { viewport: RIGHT });
      };
    },
  },
  'one camera twice through a composer whose targets change places in every frame': {
    app(gpu) {
      const composer = gpu.composer({ width: 6 });
      return () => [LEFT, RIGHT, RIGHT].forEach((viewport) => composer(cleared(gpu, A, SCENE), { viewport }));
    },
  },
  'one camera, two composers scissored to halves, one with an extra pass': {
    app(gpu) {
      const composers = [0, 1].map((effects) => gpu.composer({ effects }));
      return () => [LEFT, RIGHT].forEach((scissor, i) => composers[i](cleared(gpu, A, SCENE), { scissor }));
    },
  },
  'a selective bloom: the scene drawn black, then lit, and the two added': {
    app(gpu) {
      const [dark, lit] = [gpu.target(), gpu.target()];
      const objects = SCENE.map((draw, id) => ({ ...draw, id }));
      return () => {
        for (const target of [dark, lit]) cleared(gpu, A, objects)(target);
        gpu.effect(gpu.canvas, [lit, dark]);
      };
    },
  },
  'an outline’s shell round a mesh': {
    app: (gpu) => () => cleared(gpu, A, [...SCENE, { kind: 'shell', box: [3, 0, 6, 6], z: 0.3 }])(gpu.canvas),
  },
  'a sky box that writes depth, drawn last': {
    app: (gpu) => () => cleared(gpu, A, [...SCENE, { kind: 'sky', z: 0.9 }])(gpu.canvas),
  },
  'a buffer that is cleared in two halves, under a scene with a sky': {
    app: (gpu) => () => {
      for (const scissor of [LEFT, RIGHT]) gpu.clear(gpu.canvas, { scissor });
      gpu.render(gpu.canvas, A, [...SCENE, { kind: 'sky', z: 0.9 }]);
    },
  },
  'a label between two meshes': {
    app: (gpu) => () => cleared(gpu, A, [FLOOR, { kind: 'label', box: [3, 3, 3, 3] }, WALL])(gpu.canvas),
  },
  'a gizmo after 20 labels that take turns with surfaces': {
    copies: { webgpu: 2, webgl: 4 },
    app(gpu) {
      const turns = Array.from({ length: 40 }, (_, i) => (i % 2 ? WALL : { kind: 'label', box: [i % 3, 3, 1, 3] }));
      return () => cleared(gpu, A, [FLOOR, ...turns, { kind: 'label', box: [5, 2, 2, 2] }])(gpu.canvas);
    },
  },
  'a label in a second pass, between its surfaces': {
    app: (gpu) => () => {
      cleared(gpu, A, [FLOOR])(gpu.canvas);
      gpu.render(gpu.canvas, A, [WALL, { kind: 'label', box: [5, 2, 2, 2] }, { box: [10, 0, 2, 3], z: 0.5 }]);
    },
  },
  'one mesh with matrices of its own, between two others': {
    app: (gpu) => () => {
      cleared(gpu, A, [FLOOR])(gpu.canvas);
      gpu.render(gpu.canvas, B, [WALL]);
      gpu.render(gpu.canvas, A, [{ box: [10, 0, 2, 3], z: 0.5 }]);
    },
  },
  'a weapon over a cleared depth buffer': {
    copies: { webgpu: 1, webgl: 2 },
    app: (gpu) => () => {
      cleared(gpu, A, SCENE)(gpu.canvas);
      gpu.clear(gpu.canvas, { color: false });
      gpu.render(gpu.canvas, A, [{ box: [5, 4, 2, 4], z: 0.9 }]);
    },
  },
  'a minimap': {
    app: (gpu) => () => {
      cleared(gpu, A, SCENE)(gpu.canvas);
      cleared(gpu, B, SCENE, { viewport: [8, 4, 4, 4] })(gpu.canvas);
    },
  },
  'normals for an effect, by the same camera': {
    app(gpu) {
      const [normals, scene] = [gpu.target(), gpu.target()];
      return () => {
        cleared(gpu, A, SCENE, { auxiliary: true })(normals);
        cleared(gpu, A, SCENE)(scene);
        gpu.effect(gpu.canvas, [scene, normals]);
      };
    },
  },
  '36 viewports, of which only the last is ours': {
    options: { only: A },
    copies: { webgpu: 0, webgl: 1 },
    app: (gpu) => () => {
      for (let i = 0; i < 36; i++) {
        const viewport = i < 35 ? [i % 6, Math.floor(i / 6), 1, 1] : RIGHT;
        cleared(gpu, i < 35 ? B : A, [{ z: 0.5 }], { viewport })(gpu.canvas);
      }
    },
  },
  '40 views baked into targets before the one that is shown': {
    app(gpu) {
      const atlas = Array.from({ length: 40 }, () => gpu.target());
      return () => [...atlas, gpu.canvas].forEach(cleared(gpu, A, SCENE));
    },
  },
};

/** Each is the message, what draws the frame, and any options for the simulator. */
const REFUSED = {
  'a texture that is never shown': [/isn’t seen to reach the canvas/, (gpu) => cleared(gpu, A, SCENE)(gpu.target())],
  'another camera': [/now shows another camera/, (gpu) => cleared(gpu, B, SCENE)(gpu.canvas), { only: A }],
  'another scene': [/now shows another scene/, (gpu) => cleared(gpu, undefined, SCENE)(gpu.canvas)],
  'a picture on a mesh': [
    /texture of a mesh/,
    (gpu) => {
      const monitor = gpu.target();
      cleared(gpu, A, SCENE)(monitor);
      cleared(gpu, undefined, [{ z: 0.5, reads: [monitor] }])(gpu.canvas);
    },
  ],
  'no depth buffer': [/no depth buffer/, (gpu) => gpu.render({ ...gpu.canvas, depth: undefined }, A, SCENE)],
  'too many views of ours': [
    /over 32 views/,
    (gpu) =>
      Array.from({ length: 33 }, (_, i) =>
        cleared(gpu, A, SCENE, { viewport: i < 32 ? [i % 12, Math.floor(i / 12), 1, 1] : [0, 4, 12, 4] })(gpu.canvas),
      ),
  ],
};

describe.each(['webgpu', 'webgl'])('on %s', (api) => {
  test.each(Object.keys(FRAMES))('%s', async (name) => {
    const { app, options, copies } = FRAMES[name];
    const gpu = new Simulator(api, options);
    const draw = app(gpu);
    for (let frame = 0; frame < 2; frame++) {
      await gpu.frame(draw);
      expect(await wrongPicks(gpu), `frame ${frame}`).toEqual([]);
    }
    for (const pointer of POINTERS) {
      gpu.picking.discs = discsWith(pointer);
      gpu.requestedFrames = 0;
      for (let frame = 0; frame < 2; frame++) {
        await gpu.frame(draw);
        expect([...wrongDrapes(gpu, pointer), ...(await wrongPicks(gpu))], `pointer at ${pointer}`).toEqual([]);
      }
    }
    expect(gpu.canvas.color.pixels.filter(({ coats }) => coats === 1).length).toBeGreaterThan(40);
    expect([gpu.reports, gpu.requestedFrames]).toEqual([[], 0]);
    await gpu.frame(draw);
    if (copies) expect(gpu.picking.inspect().copies).toHaveLength(copies[api]);
  });

  test.each(Object.keys(REFUSED))('refuses %s, and inspect() says so', async (name) => {
    const [pattern, draw, options] = REFUSED[name];
    const gpu = new Simulator(api, options);
    await gpu.frame(() => (gpu.clear(gpu.canvas), draw(gpu)));
    await expect(gpu.pick(2, 5)).rejects.toThrow(pattern);
    expect(gpu.picking.inspect().refusals).toEqual([expect.stringMatching(pattern)]);
  });

  test('a cross-fade of two cameras is refused only where both have a surface', async () => {
    const gpu = new Simulator(api);
    const sources = [gpu.target(), gpu.target()];
    await gpu.frame(() => {
      cleared(gpu, A, SCENE)(sources[0]);
      cleared(gpu, B, [WALL])(sources[1]);
      gpu.effect(gpu.canvas, sources);
    });
    await expect(gpu.pick(5, 3)).rejects.toThrow(/mixes the pictures of several cameras/);
    expect(await gpu.pick(2, 5)).toEqual({ place: 1, z: 0.6 });
  });

  test.each([
    ['a picture on a mesh', 1],
    ['a texture that is never shown', 1],
    ['another scene', 0],
  ])('with discs, %s is reported %i times', async (name, count) => {
    const [pattern, draw] = REFUSED[name];
    const gpu = new Simulator(api);
    gpu.picking.discs = discsWith([2, 5]);
    for (let frame = 0; frame < 10; frame++) await gpu.frame(() => (gpu.clear(gpu.canvas), draw(gpu)));
    expect(gpu.reports).toEqual(Array(count).fill(expect.stringMatching(pattern)));
    expect(gpu.requestedFrames).toBeLessThanOrEqual(5);
  });

  test('when the number of surfaces changes, one more frame puts the gizmo back above the discs', async () => {
    const gpu = new Simulator(api);
    const label = { kind: 'label', box: [5, 2, 2, 2] };
    const draw = (walls) => () => cleared(gpu, A, [FLOOR, label, ...Array(walls).fill(WALL), label])(gpu.canvas);
    await gpu.frame(draw(2));
    gpu.picking.discs = discsWith([2, 5]);
    for (const walls of [1, 3]) {
      gpu.requestedFrames = 0;
      for (let frame = 0; frame < 2; frame++) await gpu.frame(draw(walls));
      expect([wrongDrapes(gpu, [2, 5]), gpu.requestedFrames]).toEqual([[], 1]);
    }
  });

  test('a named pass stands in for the canvas', async () => {
    const gpu = new Simulator(api, { pass: () => named });
    const [named, other] = [gpu.target(), gpu.target()];
    gpu.picking.discs = discsWith([2, 5]);
    await gpu.frame(() => (cleared(gpu, B, SCENE)(other), cleared(gpu, A, SCENE)(named)));
    expect(await gpu.pick(2, 5)).toEqual({ place: 1, z: 0.6 });
    expect([named, other].map(({ color }) => color.pixels.filter(({ cursor }) => cursor).length)).toEqual([1, 0]);
  });

  test('the way of a picture doesn’t grow while targets swap with no new scene', async () => {
    const gpu = new Simulator(api);
    const targets = [gpu.target(), gpu.target()];
    const fade = () => {
      gpu.effect(targets[1], [targets[0]]);
      gpu.effect(gpu.canvas, [targets.reverse()[0]]);
    };
    await gpu.frame(() => (cleared(gpu, A, SCENE)(targets[0]), fade()));
    for (let frame = 0; frame < 100; frame++) await gpu.frame(fade);
    expect(gpu.picking.inspect().shown).toMatchObject([{ via: ['color 2'], over: [], holes: [] }]);
    expect(await wrongPicks(gpu)).toEqual([]);
  });

  test('a wrong forecast asks for a frame, which puts it right', async () => {
    const gpu = new Simulator(api);
    const [first, second] = [gpu.target(), gpu.target()];
    const showing = (shown) => () => {
      for (const target of [first, second]) cleared(gpu, target === first ? A : B, SCENE)(target);
      gpu.effect(gpu.canvas, [shown]);
    };
    gpu.picking.discs = discsWith([2, 5]);
    for (let frame = 0; frame < 2; frame++) await gpu.frame(showing(first));
    gpu.requestedFrames = 0;
    await gpu.frame(showing(second));
    expect([await wrongPicks(gpu), gpu.requestedFrames]).toEqual([[], 1]);
    await gpu.frame(showing(second));
    expect([wrongDrapes(gpu, [2, 5]), gpu.requestedFrames, gpu.reports]).toEqual([[], 1, []]);
  });

  test('a forecast that is wrong in every frame is reported once, and asks for no more frames', async () => {
    const gpu = new Simulator(api);
    const targets = [gpu.target(), gpu.target()];
    gpu.picking.discs = discsWith([2, 5]);
    for (let frame = 0; frame < 12; frame++) {
      if (frame === 8) gpu.requestedFrames = 0;
      await gpu.frame(() => {
        targets.forEach((target, i) => cleared(gpu, [A, B][i], SCENE)(target));
        gpu.effect(gpu.canvas, [targets[frame % 2]]);
      });
      expect(await wrongPicks(gpu)).toEqual([]);
    }
    expect([gpu.reports, gpu.requestedFrames]).toEqual([
      [expect.stringMatching(/passes that change in every frame/)],
      0,
    ]);
  });

  test('an app that draws at once when it is asked to is asked once', async () => {
    const gpu = new Simulator(api);
    const composer = gpu.composer();
    const draw = () => composer(cleared(gpu, A, SCENE));
    gpu.picking.discs = discsWith([2, 5]);
    gpu.requestedFrames = 0;
    gpu.onRequest = () => gpu.requestedFrames < 20 && draw();
    await gpu.frame(draw);
    expect([await wrongPicks(gpu), wrongDrapes(gpu, [2, 5]), gpu.requestedFrames]).toEqual([[], [], 1]);
  });

  test('two renders from one eye both get discs where the engine doesn’t name its objects', async () => {
    const gpu = new Simulator(api);
    const sources = [gpu.target(), gpu.target()];
    gpu.picking.discs = discsWith([2, 5]);
    await gpu.frame(() => {
      sources.forEach((target, i) => cleared(gpu, A, [{ ...SCENE[i], id: 0 }])(target));
      gpu.effect(gpu.canvas, sources);
    });
    expect(gpu.picking.inspect().renders).toMatchObject(Array(2).fill({ role: 'picture', drapes: 1 }));
  });

  test('a thumbnail that gets discs, as it is drawn into the picture’s own target, is reported', async () => {
    const gpu = new Simulator(api);
    const [shared, thumbnail] = [gpu.target(), gpu.target()];
    const draw = (camera, to) => (cleared(gpu, camera, SCENE)(shared), gpu.effect(to, [shared]));
    gpu.picking.discs = discsWith([2, 5]);
    await gpu.frame(() => draw(A, gpu.canvas));
    for (let frame = 0; frame < 2; frame++) await gpu.frame(() => (draw(B, thumbnail), draw(A, gpu.canvas)));
    expect(gpu.reports).toEqual([expect.stringMatching(/a hidden render that was taken for the picture/)]);
    expect(thumbnail.color.pixels.filter(({ coats }) => coats)).toEqual([]);
  });

  test('a listener’s error rejects picks for as long as its frame shows', async () => {
    const gpu = new Simulator(api);
    const fail = gpu.attachment.guard(() => expect.unreachable('a listener’s fault'));
    await gpu.frame(() => (fail(), cleared(gpu, A, SCENE)(gpu.canvas)));
    await expect(gpu.pick(2, 5)).rejects.toThrow(/a listener’s fault/);
    await gpu.frame(() => cleared(gpu, A, SCENE)(gpu.target()));
    await expect(gpu.pick(2, 5)).rejects.toThrow(/a listener’s fault/);
    await gpu.frame(() => cleared(gpu, A, SCENE)(gpu.canvas));
    expect(await wrongPicks(gpu)).toEqual([]);
  });

  test('a view that moves over a canvas which is never cleared whole leaves a short record', async () => {
    const gpu = new Simulator(api, { preserve: true });
    for (let frame = 0; frame < 200; frame++) {
      await gpu.frame(() => cleared(gpu, A, SCENE, { viewport: [frame / 40, frame / 100, 6, 5] })(gpu.canvas));
    }
    expect(gpu.picking.inspect().shown.length).toBeLessThanOrEqual(66);
    expect(await gpu.pick(9, 5)).toEqual({ place: 1, z: 0.6 });
    await expect(gpu.pick(1, 3)).rejects.toThrow(/drawn over since/);
  });

  test('a canvas that keeps its depth and is never cleared still answers', async () => {
    const gpu = new Simulator(api, { preserve: true });
    for (let frame = 0; frame < 4; frame++) {
      await gpu.frame(() => gpu.render(gpu.canvas, A, SCENE, { viewport: ALL }));
      expect(await wrongPicks(gpu), `frame ${frame}`).toEqual([]);
    }
  });
});

test('depth that a copy destroys is read only before a clear, and at the end of the task', async () => {
  const gpu = new Simulator('webgl', { fragile: true });
  gpu.picking.discs = discsWith([2, 5]);
  const copies = [];
  await gpu.frame(() => {
    cleared(gpu, A, [FLOOR])(gpu.canvas);
    gpu.render(gpu.canvas, A, [WALL]);
    copies.push(gpu.copies.size);
    cleared(gpu, B, SCENE, { viewport: [8, 4, 4, 4] })(gpu.canvas);
    copies.push(gpu.copies.size);
  });
  expect([...copies, gpu.copies.size]).toEqual([0, 1, 2]);
  expect([...wrongDrapes(gpu, [2, 5]), ...(await wrongPicks(gpu))]).toEqual([]);
});
