import * as THREE from 'three/webgpu';

export interface Unit {
  name: string;
  mesh: THREE.Mesh;
  /** Its place in the formation. */
  offset: THREE.Vector3;
  range: number;
  color: [number, number, number];
}

export function groundAt(x: number, z: number): number {
  const rolling = 1.5 * Math.sin(0.31 * x + 1) * Math.cos(0.27 * z) + 0.45 * Math.sin(0.7 * x - 0.9 * z);
  const ridge = 7 * Math.exp(-(((z + 21 + 3 * Math.sin(0.2 * x)) / 6) ** 2)) * (1 + 0.25 * Math.sin(0.45 * x));
  return rolling + ridge;
}

function createGround(): THREE.Mesh {
  const geometry = new THREE.PlaneGeometry(110, 60, 165, 90).rotateX(-Math.PI / 2);
  const { position } = geometry.attributes;
  const [grass, straw, rock] = ['#3f6b3a', '#94a058', '#a39a8c'].map((color) => new THREE.Color(color));
  const colors = Array.from({ length: position.count }, (_, i) => {
    const height = groundAt(position.getX(i), position.getZ(i));
    position.setY(i, height);
    const { smoothstep } = THREE.MathUtils;
    return grass
      .clone()
      .lerp(straw, smoothstep(height, -1.5, 3))
      .lerp(rock, smoothstep(height, 3.5, 7))
      .toArray();
  });
  geometry.setAttribute('color', new THREE.Float32BufferAttribute(colors.flat(), 3)).computeVertexNormals();
  return new THREE.Mesh(geometry, new THREE.MeshLambertMaterial({ vertexColors: true }));
}

export function createLandscape(aspect: number): { scene: THREE.Scene; camera: THREE.PerspectiveCamera } {
  const scene = new THREE.Scene();
  scene.background = new THREE.Color('#b9cfe6');
  scene.fog = new THREE.Fog('#b9cfe6', 30, 110);
  const sun = new THREE.DirectionalLight('#fff1dc', 2.6);
  sun.position.set(-9, 7, 2);
  scene.add(createGround(), sun, new THREE.HemisphereLight('#c4d9ff', '#4a4436', 0.8));

  const camera = new THREE.PerspectiveCamera(40, aspect, 0.5, 200);
  camera.position.set(0, 15, 26);
  camera.lookAt(0, 1, -3);
  return { scene, camera };
}

/** autoDepth stops a zoom short of the ground, but a turn or a pan could still run into a hill. */
export function liftAboveGround({ position }: THREE.Camera, target: THREE.Vector3): void {
  const lift = Math.max(groundAt(position.x, position.z) + 0.6 - position.y, 0);
  for (const point of [position, target]) point.y += lift;
}

/** An ordinary three.js scene that knows nothing of depthpick. */
export function createScene({ domElement }: { domElement: { width: number; height: number } }): {
  scene: THREE.Scene;
  camera: THREE.PerspectiveCamera;
  units: Unit[];
} {
  const { scene, camera } = createLandscape(domElement.width / domElement.height);
  const outline = [
    [0.62, -0.3],
    [0.62, 0.2],
    [0.3, 0.45],
    [0.2, 1.1],
    [0.42, 1.4],
    [0.3, 1.75],
    [0, 1.85],
  ];
  const pawn = new THREE.LatheGeometry(
    outline.map(([x, y]) => new THREE.Vector2(x, y)),
    24,
  );
  const unit = (name: string, x: number, z: number, range: number, color: Unit['color']): Unit => {
    const tint = new THREE.Color().setRGB(...color, THREE.SRGBColorSpace);
    const mesh = new THREE.Mesh(pawn, new THREE.MeshLambertMaterial({ color: tint }));
    scene.add(mesh.translateX(x).translateZ(z));
    return { name, mesh, offset: mesh.position.clone(), range, color };
  };
  const units = [
    unit('Archer', -6, 2, 5, [1, 0.69, 0.18]),
    unit('Scout', 1, -3, 7, [0.38, 0.72, 1]),
    unit('Guard', 6, 4, 3.5, [1, 0.42, 0.45]),
  ];
  return { scene, camera, units };
}
