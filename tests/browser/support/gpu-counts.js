/** Runs in the page before its scripts. It only counts: every call goes through to the real device. */
export function countGpuCalls() {
  if (!self.GPUDevice) return;
  const gpu = (window.gpu = { devices: [], submits: 0, terrainDraws: 0, live: new Set() });
  const after = (prototype, name, observe) => {
    const original = prototype[name];
    prototype[name] = function (...args) {
      const result = original.apply(this, args);
      observe(result, this, ...args);
      return result;
    };
  };
  after(GPUAdapter.prototype, 'requestDevice', (pending) => pending.then((device) => gpu.devices.push(device)));
  after(GPUQueue.prototype, 'submit', () => gpu.submits++);
  after(GPURenderPassEncoder.prototype, 'drawIndexed', () => gpu.terrainDraws++);
  // WebKit refuses a constant that the entry point doesn't use. Giving none at all is easier to hold to.
  for (const name of ['Render', 'Compute'].flatMap((kind) => [`create${kind}Pipeline`, `create${kind}PipelineAsync`])) {
    after(GPUDevice.prototype, name, (_, __, { label, vertex, fragment, compute }) => {
      if ([vertex, fragment, compute].some((stage) => stage?.constants)) console.error(`${label} is given constants`);
    });
  }
  for (const kind of ['Buffer', 'Texture']) {
    after(GPUDevice.prototype, `create${kind}`, (resource) => gpu.live.add(resource));
    after(self[`GPU${kind}`].prototype, 'destroy', (_, resource) => gpu.live.delete(resource));
  }
}
