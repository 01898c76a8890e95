import { Color, Entity, StandardMaterial, type Application, type CameraComponent } from 'playcanvas';

type Triple = [number, number, number];

/** A yard with a brick wall: an ordinary PlayCanvas scene that knows nothing of depthpick. */
export function createScene(app: Application): CameraComponent {
  const add = (position: Triple): Entity => {
    const entity = new Entity();
    app.root.addChild(entity);
    entity.setPosition(...position);
    return entity;
  };
  const materials = new Map<string, StandardMaterial>();
  const shape = (type: 'box' | 'cylinder' | 'sphere', hex: string, position: Triple, size: Triple): void => {
    const material =
      materials.get(hex) ?? Object.assign(new StandardMaterial(), { diffuse: new Color().fromString(hex) });
    materials.set(hex, material);
    const entity = add(position);
    entity.addComponent('render', { type, material });
    entity.setLocalScale(...size);
  };

  shape('box', '#8b8d8f', [0, -0.5, 0], [40, 1, 30]);
  shape('box', '#b9b0a2', [0, 2.4, -3.4], [12, 4.8, 0.9]);
  shape('box', '#d9d2c4', [0, 4.9, -3.3], [12.4, 0.25, 1.4]);
  const bricks = ['#a8573f', '#b4664a', '#9a4e3b'];
  for (let row = 0; row < 10; row++) {
    for (let column = 0; column < 11; column++) {
      const variety = (row * row * 3 + column * column + row * column * 5) % 7;
      shape(
        'box',
        bricks[variety % 3],
        [column - 5.25 + (row % 2) / 2, 0.26 + 0.47 * row, -3.05 + variety / 70],
        [0.94, 0.41, 0.4],
      );
    }
  }
  for (const x of [-5.6, 1.4, 5.6]) shape('cylinder', '#d9d2c4', [x, 2.4, -2.6], [1.1, 4.8, 1.1]);
  for (let step = 1; step <= 4; step++)
    shape('box', '#b5b2aa', [3.5, 0.15 * step, 0.2 - 0.7 * step], [3, 0.3 * step, 0.7]);
  shape('sphere', '#5f87a8', [-3.4, 0.8, 0.6], [1.6, 1.6, 1.6]);

  app.scene.ambientLight = new Color(0.46, 0.5, 0.58);
  const sun = add([0, 0, 0]);
  const shadows = {
    castShadows: true,
    shadowDistance: 26,
    shadowResolution: 2048,
    normalOffsetBias: 0.06,
    shadowBias: 0.2,
  };
  sun.addComponent('light', { color: new Color(1, 0.95, 0.85), ...shadows });
  sun.setEulerAngles(52, -38, 0);
  const camera = add([3.2, 3.6, 8.2]);
  camera.lookAt(0.2, 1.9, -2);
  return camera.addComponent('camera', {
    clearColor: new Color(0.68, 0.79, 0.91),
    nearClip: 0.5,
    fov: 40,
  }) as CameraComponent;
}

/** A sign whose arrow turns right, so that a mirrored decal would show. */
export function paintSign(): OffscreenCanvas {
  const canvas = new OffscreenCanvas(256, 256);
  const pen = canvas.getContext('2d', { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  Object.assign(pen, { fillStyle: '#ffc233', strokeStyle: '#1b1d24', lineWidth: 9, lineJoin: 'round' });
  pen.roundRect(10, 10, 236, 236, 40);
  pen.fill();
  pen.stroke();
  pen.fillStyle = pen.strokeStyle;
  pen.fill(new Path2D('M62 204V132a48 48 0 0 1 48-48h36V46l62 56-62 56v-38h-36a12 12 0 0 0-12 12v72Z'));
  return canvas;
}
