import * as pc from 'playcanvas';

export { start } from '../../engines/playcanvas.js';

export function addHills({ app, camera }, { hills, x, y, width, height }) {
  const { position, normal } = hills.attributes;
  const mesh = new pc.Mesh(app.graphicsDevice);
  mesh.setPositions(position.array);
  mesh.setNormals(normal.array);
  mesh.setIndices(hills.index.array);
  mesh.update();
  const entity = new pc.Entity();
  entity.addComponent('render', { meshInstances: [new pc.MeshInstance(mesh, new pc.StandardMaterial())] });
  app.root.addChild(entity);
  const picker = new pc.Picker(app, width / 4, height / 4, true);
  return {
    Picker: () => {
      picker.prepare(camera, app.scene);
      return picker.getWorldPointAsync(x / 4, y / 4);
    },
  };
}
