// What some drivers and browsers do wrong, as shims on one context. They lie under whatever the library wraps, as a
// driver would, so put them on before it sees the context.
const native = WebGL2RenderingContext.prototype;

/** Runs `after` behind each call of a method, with the call's arguments. */
function after(gl, name, fault) {
  const inner = gl[name];
  gl[name] = (...args) => {
    const result = inner.apply(gl, args);
    fault(...args);
    return result;
  };
}

/** As Firefox's guard against fingerprinting does, to whatever is read from any buffer. */
export const noisyReads = (gl) =>
  after(gl, 'getBufferSubData', (_target, _offset, { buffer }) => crypto.getRandomValues(new Uint8Array(buffer)));

/** From when the function returned is called, draws do nothing, as with a shader that the driver has got wrong. */
export function failingDraws(gl) {
  let fails = false;
  gl.drawArrays = (...args) => fails || native.drawArrays.apply(gl, args);
  return () => (fails = true);
}

/** Its draws write nothing. */
export function brokenTransformFeedback(gl) {
  gl.beginTransformFeedback = gl.endTransformFeedback = () => {};
}

/** Adreno's fault is a loss of precision, which no software adapter shows. So such a shader is made to fail outright. */
export function failingStructs(gl) {
  gl.shaderSource = (shader, source) => {
    const isFragment = gl.getShaderParameter(shader, gl.SHADER_TYPE) === gl.FRAGMENT_SHADER;
    native.shaderSource.call(gl, shader, isFragment && /\bstruct\b/.test(source) ? '#error a struct' : source);
  };
}

/** Sets all of the canvas's depth to the near plane, behind everybody's back. */
function destroyCanvasDepth(gl) {
  const call = (name, ...args) => native[name].apply(gl, args);
  const [framebuffer, mask] = [gl.DRAW_FRAMEBUFFER_BINDING, gl.DEPTH_WRITEMASK].map((name) =>
    call('getParameter', name),
  );
  const hadScissor = call('isEnabled', gl.SCISSOR_TEST);
  // A fence, or ANGLE would copy what is cleared here.
  call('deleteSync', call('fenceSync', gl.SYNC_GPU_COMMANDS_COMPLETE, 0));
  call('bindFramebuffer', gl.DRAW_FRAMEBUFFER, null);
  call('disable', gl.SCISSOR_TEST);
  call('depthMask', true);
  call('clearBufferfv', gl.DEPTH, 0, [0]);
  call('depthMask', mask);
  if (hadScissor) call('enable', gl.SCISSOR_TEST);
  call('bindFramebuffer', gl.DRAW_FRAMEBUFFER, framebuffer);
}

/** The two ways in which Android's antialiasing may lose the canvas's depth. */
export const FRAGILE_DEPTH = {
  'once it has been copied': (gl) =>
    after(gl, 'blitFramebuffer', () => gl.getParameter(gl.READ_FRAMEBUFFER_BINDING) || destroyCanvasDepth(gl)),
  'once another framebuffer is bound': (gl) =>
    after(gl, 'bindFramebuffer', (target, to) => to && target !== gl.READ_FRAMEBUFFER && destroyCanvasDepth(gl)),
};

/** Each fence is signalled this late. Returns a count of the looks at them. */
export function slowFences(gl, milliseconds) {
  const [made, count] = [new WeakMap(), { looks: 0 }];
  gl.fenceSync = (...args) => {
    const fence = native.fenceSync.apply(gl, args);
    made.set(fence, performance.now());
    return fence;
  };
  gl.getSyncParameter = (fence, name) => {
    count.looks++;
    return performance.now() - made.get(fence) < milliseconds
      ? gl.UNSIGNALED
      : native.getSyncParameter.call(gl, fence, name);
  };
  return count;
}

/** The next fence passes unseen until a later one has been seen, as when both pass between two looks at the first. */
export function nextFenceSeenLate(gl) {
  let [first, isHeld] = [undefined, true];
  gl.fenceSync = (...given) => {
    const fence = native.fenceSync.call(gl, ...given);
    first ??= fence;
    return fence;
  };
  gl.getSyncParameter = (fence, name) => {
    const status = native.getSyncParameter.call(gl, fence, name);
    if (fence !== first && status === gl.SIGNALED) isHeld = false;
    return fence === first && isHeld ? gl.UNSIGNALED : status;
  };
}
