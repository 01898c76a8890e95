/** Runs in the page before its scripts. It only counts: every call goes through to the real device. */
export function countGpuCalls() {
  if (!self.GPUDevice) return;
  const gpu = (window.gpu = { devices: [], submits: 0, terrainDraws: 0, live: new Set() });
  const after = (prototype, name, observe) => {
    const original = prototype[name];
    prototype[name] = function (...args) {
      const result = original.apply(this, args);
      observe(result, this);
      return result;
    };
  };
  after(GPUAdapter.prototype, 'requestDevice', (pending) => pending.then((device) => gpu.devices.push(device)));
  after(GPUQueue.prototype, 'submit', () => gpu.submits++);
  after(GPURenderPassEncoder.prototype, 'drawIndexed', () => gpu.terrainDraws++);
  for (const kind of ['Buffer', 'Texture']) {
    after(GPUDevice.prototype, `create${kind}`, (resource) => gpu.live.add(resource));
    after(self[`GPU${kind}`].prototype, 'destroy', (_, resource) => gpu.live.delete(resource));
  }
}
