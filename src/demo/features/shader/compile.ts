import { classicDescriptor } from '../../renderer/classic-pass.js';
import type { Renderer } from '../../renderer/renderer.js';

export interface Problem {
  /** From 1, or 0 when it is about no line. */
  line: number;
  message: string;
}

/** The pipelines for plain and for multisampled depth, or why there are none. */
export async function compile(
  { device, format }: Renderer,
  code: string,
): Promise<{ pipelines: GPURenderPipeline[] } | { problems: Problem[] }> {
  // A typing error is no fault of the page's, and must not reach its error handler.
  device.pushErrorScope('validation');
  const descriptors = [false, true].map((multisampled) => classicDescriptor(device, format, code, multisampled));
  await device.popErrorScope().catch(() => null);
  try {
    for (const { fragment } of descriptors) {
      const errors =
        (await fragment?.module.getCompilationInfo())?.messages.filter(({ type }) => type === 'error') ?? [];
      const lines = code.split('\n').length;
      if (errors.length > 0)
        return { problems: errors.map(({ lineNum, message }) => ({ line: Math.min(lineNum, lines), message })) };
    }
    return {
      pipelines: await Promise.all(descriptors.map((descriptor) => device.createRenderPipelineAsync(descriptor))),
    };
  } catch (error) {
    return { problems: [{ line: 0, message: String((error as Error).message).split('\n')[0] }] };
  }
}
