import { TargetCamera } from '@babylonjs/core/Cameras/targetCamera.js';
import type { AbstractEngine } from '@babylonjs/core/Engines/abstractEngine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateCylinder } from '@babylonjs/core/Meshes/Builders/cylinderBuilder.js';
import { CreateIcoSphere } from '@babylonjs/core/Meshes/Builders/icoSphereBuilder.js';
import '@babylonjs/core/Meshes/instancedMesh.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { Scene } from '@babylonjs/core/scene.js';

/** The planet's radius in a direction. */
export const radiusAt = ({ x, y, z }: { x: number; y: number; z: number }): number =>
  4 + 0.38 * Math.sin(4 * x + 1) * Math.sin(3.5 * y) + 0.26 * Math.sin(5 * z + 3 * x) + 0.08 * Math.sin(11 * y - 6 * z);

/** Flat-shaded, with a colour for each vertex. */
function paint(mesh: Mesh, colorAt: (position: Vector3) => Color3): Mesh {
  const positions = mesh.convertToFlatShadedMesh().getVerticesData('position') ?? [];
  const colors = Array.from({ length: positions.length / 3 }, (_, i) => [
    ...colorAt(Vector3.FromArray(positions, 3 * i)).asArray(),
    1,
  ]);
  mesh.setVerticesData('color', colors.flat());
  mesh.material = Object.assign(new StandardMaterial('matte'), { specularColor: Color3.Black() });
  return mesh;
}

function createPlanet(): Mesh {
  const planet = CreateIcoSphere('planet', { radius: 1, subdivisions: 14 });
  planet.updateMeshPositions((positions) => {
    for (let i = 0; i < positions.length; i += 3) {
      const direction = Vector3.FromArray(positions, i).normalize();
      direction.scale(radiusAt(direction)).toArray(positions, i);
    }
    planet.setVerticesData('position', positions);
  }, false);
  const [sand, grass, rock] = ['#d8c08a', '#7fae55', '#b5aa9c'].map((hex) => Color3.FromHexString(hex));
  const ramp = (from: number, to: number, value: number): number =>
    Math.min(1, Math.max(0, (value - from) / (to - from)));
  paint(CreateIcoSphere('sea', { radius: 3.78, subdivisions: 14 }), () => Color3.FromHexString('#3f86c4'));
  return paint(planet, (at) =>
    Color3.Lerp(Color3.Lerp(sand, grass, ramp(3.8, 3.95, at.length())), rock, ramp(4.35, 4.55, at.length())),
  );
}

/** Stands on its origin. */
function createTree(): Mesh {
  const part = (bottom: number, top: number, height: number, y: number, hex: string): Mesh => {
    const mesh = CreateCylinder('part', { diameterBottom: bottom, diameterTop: top, height, tessellation: 7 });
    mesh.position.y = y + height / 2;
    return paint(mesh, () => Color3.FromHexString(hex));
  };
  const parts = [
    part(0.12, 0.1, 0.3, -0.05, '#7a5236'),
    part(0.56, 0, 0.55, 0.2, '#2f7248'),
    part(0.4, 0, 0.45, 0.5, '#3d8a55'),
  ];
  return Object.assign(Mesh.MergeMeshes(parts) as Mesh, { isVisible: false });
}

/** An ordinary Babylon.js scene that knows nothing of depthpick. */
export function createScene(engine: AbstractEngine): { scene: Scene; tree: Mesh } {
  const scene = new Scene(engine);
  scene.clearColor = Color4.FromHexString('#1a2233ff');
  Object.assign(new TargetCamera('camera', new Vector3(0, 2, -13.5)), { minZ: 0.5 }).setTarget(new Vector3(0, 0.15, 0));
  new DirectionalLight('sun', new Vector3(0.7, -0.7, 0.55)).intensity = 0.85;
  Object.assign(new HemisphericLight('sky', new Vector3(0, 1, -0.5)), {
    intensity: 0.42,
    groundColor: new Color3(0.25, 0.3, 0.5),
  });
  createPlanet();
  const tree = createTree();
  for (let i = 0; i < 70; i++) {
    const up = new Vector3(Math.sin(2.4 * i), 1.5 - i / 30, Math.cos(2.4 * i)).normalize();
    if (radiusAt(up) < 3.95 || radiusAt(up) > 4.35) continue;
    const rotationQuaternion = Quaternion.FromUnitVectorsToRef(Vector3.Up(), up, new Quaternion());
    Object.assign(tree.createInstance('tree'), { position: up.scale(radiusAt(up) - 0.03), rotationQuaternion });
  }
  return { scene, tree };
}
