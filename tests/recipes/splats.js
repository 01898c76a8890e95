import { Mesh, ShaderMaterial } from 'three';

export function addSplatDepth(spark, minAlpha = 0.3) {
  const { vertexShader, fragmentShader, glslVersion, side, uniforms } = spark.material;
  const material = new ShaderMaterial({
    vertexShader,
    fragmentShader,
    glslVersion,
    side,
    // Shared, so that Spark keeps them up to date.
    uniforms: { ...uniforms, minAlpha: { value: minAlpha } },
    colorWrite: false,
    transparent: true,
    allowOverride: false,
  });
  const mesh = new Mesh(spark.geometry, material);
  mesh.frustumCulled = false;
  mesh.layers = spark.layers;
  mesh.raycast = () => {};
  // Last of all, so that this depth hides nothing.
  mesh.renderOrder = Number.MAX_SAFE_INTEGER;
  spark.add(mesh);
  return mesh;
}
