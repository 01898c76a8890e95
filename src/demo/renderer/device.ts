/** A reason that the demo can't run at all, and what the user can do about it. */
export class FatalError extends Error {
  readonly advice: string;

  constructor(reason: string, advice: string) {
    super(reason);
    this.advice = advice;
  }
}

export async function requestDevice(): Promise<GPUDevice> {
  if (!isSecureContext) {
    throw new FatalError(
      'WebGPU needs a secure origin, and this page came over plain HTTP.',
      'Open it through https://, or as http://localhost on the machine that serves it.',
    );
  }
  if (!navigator.gpu) {
    throw new FatalError(
      'This browser has no WebGPU.',
      'Use a current Chrome, Edge, Firefox or Safari. On Linux it may need switching on: ' +
        'chrome://flags/#enable-unsafe-webgpu, or dom.webgpu.enabled in about:config.',
    );
  }
  const powerPreference = 'high-performance';
  // Chrome on Android without Vulkan offers only the second.
  const adapter =
    (await navigator.gpu.requestAdapter({ powerPreference })) ??
    (await navigator.gpu.requestAdapter({ powerPreference, featureLevel: 'compatibility' }));
  if (!adapter) {
    throw new FatalError(
      'The browser has WebGPU, but offers no graphics adapter.',
      'Switch on hardware acceleration in its settings, update the graphics driver and restart the browser. ' +
        'chrome://gpu or about:support says what is blocked.',
    );
  }
  const { maxTextureDimension2D, maxBufferSize } = adapter.limits;
  return adapter.requestDevice({
    requiredFeatures: adapter.features.has('timestamp-query') ? ['timestamp-query'] : [],
    requiredLimits: { maxTextureDimension2D, maxBufferSize },
  });
}
