import type { Box, Pair } from '../depth/depth-buffer.js';
import type { Surface } from './resources.js';
import type { BorrowedState } from './state.js';

/** A framebuffer whose depth can be copied, and what the copy will be like. */
export interface DepthSource {
  framebuffer: WebGLFramebuffer | null;
  format: number;
  /** Where in a pixel the copy takes multisampled depth from. Undefined for depth with one sample. */
  sampleOffset: Pair | undefined;
  /** If the copy may be refused, the message to throw then. Finding out waits for the GPU. */
  ifRefused?: string;
}

/** Copies a box of texels to the same place. Multisampled depth can go to no other. */
export function blitDepth(state: BorrowedState, source: DepthSource, into: Surface, box: Box): void {
  const { gl } = state;
  state.framebuffers(into.framebuffer, source.framebuffer);
  state.switch('SCISSOR_TEST', false);
  state.switch('RASTERIZER_DISCARD', false);
  // ANGLE on Vulkan puts off resolving samples to the end of the pass. It would then copy what is cleared or drawn next,
  // and may write outside the box, where another view's copy lies. A fence ends the pass, which a flush doesn't.
  const endPass = (): void => source.sampleOffset && gl.deleteSync(gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0));
  if (box[2] - box[0] < into.width || box[3] - box[1] < into.height) endPass();
  // An error that is still pending is the app's.
  if (source.ifRefused) gl.getError();
  gl.blitFramebuffer(...box, ...box, gl.DEPTH_BUFFER_BIT, gl.NEAREST);
  if (source.ifRefused && gl.getError() === gl.INVALID_OPERATION) throw new Error(source.ifRefused);
  endPass();
}

export function checkSize(width: number, height: number, across: number, down: number): void {
  if (width === across && height === down) return;
  throw new RangeError(`The projector's frame must be the framebuffer's, ${across}×${down}, got ${width}×${height}`);
}
