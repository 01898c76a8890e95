// Many small meshes for each rig, in a square on its floor. A kind is 'opaque', 'pane' (transparent, and writes depth) or
// 'label' (no depth at all). Those that are transparent are drawn in the order given.

const placeOf = (i, count) => {
  const side = Math.ceil(Math.sqrt(count));
  return [(14 * ((i % side) + 0.5)) / side - 7, 0.1, (14 * (Math.floor(i / side) + 0.5)) / side - 7];
};
const SIZE = 0.1;
const KINDS = ['opaque', 'pane', 'label'];
const byKind = (make) => Object.fromEntries(KINDS.map((kind) => [kind, make(kind !== 'opaque', kind !== 'label')]));

export function threeCrowd(THREE, scene, kinds) {
  const geometry = new THREE.BoxGeometry(SIZE, SIZE, SIZE);
  const materials = byKind(
    (transparent, depthTest) => new THREE.MeshBasicMaterial({ transparent, depthTest, depthWrite: depthTest }),
  );
  kinds.forEach((kind, i) => {
    const mesh = Object.assign(new THREE.Mesh(geometry, materials[kind]), { renderOrder: kind === 'opaque' ? 0 : i });
    mesh.position.set(...placeOf(i, kinds.length));
    scene.add(mesh);
  });
}

export function babylonCrowd(B, scene, kinds) {
  const materials = byKind((transparent, hasDepth) =>
    Object.assign(new B.StandardMaterial('crowd', scene), {
      alpha: transparent ? 0.999 : 1,
      forceDepthWrite: hasDepth,
      depthFunction: hasDepth ? 0 : B.Constants.ALWAYS,
    }),
  );
  let first;
  kinds.forEach((kind, i) => {
    const mesh = first?.clone() ?? (first = B.CreateBox('crowd', { size: SIZE }, scene));
    Object.assign(mesh, { material: materials[kind], alphaIndex: i, isPickable: false });
    mesh.position.set(...placeOf(i, kinds.length));
  });
}

export function playCanvasCrowd(pc, app, kinds) {
  const materials = byKind((transparent, depthTest) => {
    const blendType = transparent ? pc.BLEND_NORMAL : pc.BLEND_NONE;
    const material = Object.assign(new pc.StandardMaterial(), { blendType, depthTest, depthWrite: depthTest });
    return (material.update(), material);
  });
  app.scene.layers.getLayerById(pc.LAYERID_WORLD).transparentSortMode = pc.SORTMODE_MANUAL;
  kinds.forEach((kind, i) => {
    const entity = new pc.Entity();
    app.root.addChild(entity);
    entity.addComponent('render', { type: 'box', material: materials[kind] }).meshInstances[0].drawOrder = i;
    entity.setPosition(...placeOf(i, kinds.length));
    entity.setLocalScale(SIZE, SIZE, SIZE);
  });
}
