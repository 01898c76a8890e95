// A unit of each kind for each rig, at the places given: instanced, skinned, cut out, and transparent but writing depth.
// They all cast shadows, and share one parent. `mix` makes a draw that can't be told from another that isn't excluded.

const SIZE = 1.2;

export function threeUnits(THREE, scene, places) {
  const geometry = new THREE.BoxGeometry(SIZE, SIZE, SIZE);
  const material = (options) => new THREE.MeshBasicMaterial({ color: 0x00ff00, ...options });
  const instanced = new THREE.InstancedMesh(geometry, material(), 2);
  places.slice(0, 2).forEach((place, i) => instanced.setMatrixAt(i, new THREE.Matrix4().setPosition(...place)));

  const weights = (first) => Array.from({ length: 96 }, (_, i) => (i % 4 ? 0 : first));
  const skinned = new THREE.SkinnedMesh(geometry.clone(), material());
  skinned.geometry.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(weights(0), 4));
  skinned.geometry.setAttribute('skinWeight', new THREE.Float32BufferAttribute(weights(1), 4));
  const bone = new THREE.Bone();
  skinned.add(bone).bind(new THREE.Skeleton([bone]));
  bone.position.set(...places[2]);

  const [cutOut, transparent] = [{ alphaTest: 0.5 }, { transparent: true }].map((options, i) => {
    const mesh = new THREE.Mesh(geometry, material(options));
    return (mesh.position.set(...places[3 + i]), mesh);
  });
  const parent = new THREE.Group().add(instanced, skinned, cutOut, transparent);
  // First of all, where they would keep the floor out of the depth.
  for (const mesh of parent.children) Object.assign(mesh, { castShadow: true, frustumCulled: false, renderOrder: -1 });
  scene.add(parent);
  const mix = () => {
    const late = new THREE.Mesh(geometry, material({ depthTest: false }));
    scene.add(Object.assign(late, { renderOrder: -0.5 }));
    return /drawn before the ground/;
  };
  const stateOf = () => JSON.stringify(parent.children.map((one) => [one.renderOrder, one.material]));
  return { parent, mix, stateOf, material: cutOut.material };
}

export function babylonUnits(B, scene, places) {
  const parent = new B.TransformNode('units', scene);
  const add = (place, options) => {
    const mesh = Object.assign(B.CreateBox('unit', { size: SIZE }, scene), { parent, isPickable: false });
    const unlit = { disableLighting: true, emissiveColor: B.Color3.Green() };
    // Opaque meshes are drawn in the order of their materials' ids.
    mesh.material = Object.assign(new B.StandardMaterial('unit', scene), unlit, { uniqueId: -1 }, options);
    scene.lights[0]?.getShadowGenerator().addShadowCaster(mesh);
    return (mesh.position.set(...place), mesh);
  };
  const source = Object.assign(add([0, 0, 0]), { parent: null, isVisible: false });
  const instanceAt = (place) =>
    Object.assign(source.createInstance('unit'), { position: new B.Vector3(...place), isPickable: false });
  for (const place of places.slice(0, 2)) instanceAt(place).parent = parent;

  const skinned = add([0, 0, 0], { needDepthPrePass: true });
  const weights = (first) => Array.from({ length: 96 }, (_, i) => (i % 4 ? 0 : first));
  skinned.setVerticesData('matricesIndices', weights(0));
  skinned.setVerticesData('matricesWeights', weights(1));
  skinned.skeleton = new B.Skeleton('bones', 'bones', scene);
  new B.Bone('bone', skinned.skeleton).setPosition(new B.Vector3(...places[2]));

  add(places[3], { transparencyMode: B.Material.MATERIAL_ALPHATEST });
  add(places[4], { transparencyMode: B.Material.MATERIAL_ALPHABLEND, forceDepthWrite: true });
  const mix = () => (instanceAt([0, 5, 0]), /only some instances of “unit”/);
  const stateOf = () =>
    JSON.stringify(parent.getChildMeshes().map((one) => [one.renderingGroupId, one.material.serialize()]));
  return { parent, mix, stateOf, material: source.material };
}

export function playCanvasUnits(pc, app, places) {
  const parent = new pc.Entity();
  app.root.addChild(parent);
  const materialWith = (options) => {
    const unlit = { useLighting: false, diffuse: pc.Color.BLACK, emissive: pc.Color.GREEN };
    const material = Object.assign(new pc.StandardMaterial(), unlit, options);
    return (material.update(), material);
  };
  const add = (place, options, under = parent) => {
    const entity = new pc.Entity();
    under.addChild(entity);
    entity.setPosition(...place);
    entity.setLocalScale(SIZE, SIZE, SIZE);
    return entity.addComponent('render', { type: 'box', ...options });
  };
  const batched = { material: materialWith(), batchGroupId: app.batcher.addGroup('units', false, 100).id };
  for (const place of places.slice(0, 2)) add(place, batched);
  // A dynamic batch is skinned.
  add(places[2], { material: materialWith(), batchGroupId: app.batcher.addGroup('moving', true, 100).id });
  const [instanced] = add([0, 0, 0], { material: materialWith({ alphaTest: 0.5 }) }).meshInstances;
  const { data } = new pc.Mat4().setTranslate(...places[3].map((value) => value / SIZE));
  const format = pc.VertexFormat.getDefaultInstancingFormat(app.graphicsDevice);
  instanced.setInstancing(new pc.VertexBuffer(app.graphicsDevice, format, 1, { data }));
  add(places[4], { material: materialWith({ blendType: pc.BLEND_NORMAL, depthWrite: true }) });
  // Nearest first, so that they would keep the floor out of the depth.
  app.scene.layers.getLayerById(pc.LAYERID_WORLD).opaqueSortMode = pc.SORTMODE_FRONT2BACK;
  const mix = () => (add([0, 5, 0], batched, app.root), /only a part of a batch/);
  const stateOf = () =>
    JSON.stringify(
      parent.children.flatMap(({ render }) =>
        render.meshInstances.map((one) => [one.drawOrder, one.material.depthWrite, render.layers]),
      ),
    );
  return { parent, mix, stateOf, material: batched.material };
}
