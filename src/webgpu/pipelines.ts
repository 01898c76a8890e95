type Descriptor = GPURenderPipelineDescriptor | GPUComputePipelineDescriptor;
type Pipeline = GPURenderPipeline | GPUComputePipeline;

/** One bind group's layout entries, numbered in order. An undefined one leaves its number out. */
export function layoutOf(
  device: GPUDevice,
  visibility: GPUShaderStageFlags,
  entries: (Omit<GPUBindGroupLayoutEntry, 'binding' | 'visibility'> | undefined)[],
): GPUPipelineLayout {
  const numbered = entries.flatMap((entry, binding) => (entry ? [{ binding, visibility, ...entry }] : []));
  return device.createPipelineLayout({ bindGroupLayouts: [device.createBindGroupLayout({ entries: numbered })] });
}

export function bindGroupOf(
  device: GPUDevice,
  pipeline: Pipeline,
  resources: (GPUBindingResource | undefined)[],
): GPUBindGroup {
  const entries = resources.flatMap((resource, binding) => (resource ? [{ binding, resource }] : []));
  return device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
}

const keyOf = (variant: object): string => JSON.stringify(variant, Object.keys(variant).sort());

/** A pipeline for each variant, compiled on first use unless it was prepared in the background. */
export class Pipelines<Variant extends object, Made extends Pipeline> {
  readonly #device: GPUDevice;
  readonly #describe: (variant: Variant) => Descriptor;
  readonly #made = new Map<string, Pipeline>();
  readonly #making = new Map<string, Promise<Pipeline>>();

  constructor(device: GPUDevice, describe: (variant: Variant) => Descriptor) {
    this.#device = device;
    this.#describe = describe;
  }

  get(variant: Variant): Made {
    const key = keyOf(variant);
    if (!this.#made.has(key)) {
      const device = this.#device;
      const plan = this.#describe(variant);
      this.#made.set(key, 'compute' in plan ? device.createComputePipeline(plan) : device.createRenderPipeline(plan));
    }
    return this.#made.get(key) as Made;
  }

  async prepare(variant: Variant): Promise<void> {
    const key = keyOf(variant);
    if (this.#made.has(key)) return;
    const making = this.#making.get(key) ?? this.#make(this.#describe(variant));
    this.#making.set(key, making);
    this.#made.set(key, await making);
  }

  #make(plan: Descriptor): Promise<Pipeline> {
    const device = this.#device;
    return 'compute' in plan ? device.createComputePipelineAsync(plan) : device.createRenderPipelineAsync(plan);
  }
}
