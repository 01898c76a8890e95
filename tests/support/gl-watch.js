const KINDS = ['Buffer', 'Texture', 'Framebuffer', 'Renderbuffer', 'VertexArray', 'Sampler', 'Program', 'Shader'];

/** The objects that a context makes from now on, and that are yet to be deleted. */
export function watchGlObjects(gl) {
  const live = new Set();
  const pairs = [...KINDS, 'TransformFeedback'].map((kind) => [`create${kind}`, `delete${kind}`]);
  for (const [create, remove] of [...pairs, ['fenceSync', 'deleteSync']]) {
    gl[create] = (...args) => {
      const made = WebGL2RenderingContext.prototype[create].apply(gl, args);
      live.add(Object.assign(made, { label: create }));
      return made;
    };
    gl[remove] = (made) => (live.delete(made), WebGL2RenderingContext.prototype[remove].call(gl, made));
  }
  return live;
}

const STATE = `ACTIVE_TEXTURE ARRAY_BUFFER_BINDING BLEND BLEND_COLOR BLEND_DST_ALPHA BLEND_DST_RGB BLEND_EQUATION_ALPHA
  BLEND_EQUATION_RGB BLEND_SRC_ALPHA BLEND_SRC_RGB COLOR_CLEAR_VALUE COLOR_WRITEMASK COPY_READ_BUFFER_BINDING
  COPY_WRITE_BUFFER_BINDING CULL_FACE CULL_FACE_MODE CURRENT_PROGRAM DEPTH_CLEAR_VALUE DEPTH_FUNC DEPTH_RANGE DEPTH_TEST
  DEPTH_WRITEMASK DITHER DRAW_BUFFER0 DRAW_BUFFER1 DRAW_FRAMEBUFFER_BINDING ELEMENT_ARRAY_BUFFER_BINDING FRONT_FACE
  PACK_ALIGNMENT PACK_SKIP_PIXELS PIXEL_PACK_BUFFER_BINDING PIXEL_UNPACK_BUFFER_BINDING POLYGON_OFFSET_FILL RASTERIZER_DISCARD
  READ_BUFFER READ_FRAMEBUFFER_BINDING RENDERBUFFER_BINDING SAMPLE_ALPHA_TO_COVERAGE SAMPLE_COVERAGE SCISSOR_BOX
  SCISSOR_TEST STENCIL_TEST STENCIL_WRITEMASK TRANSFORM_FEEDBACK_BINDING TRANSFORM_FEEDBACK_BUFFER_BINDING
  UNIFORM_BUFFER_BINDING UNPACK_ALIGNMENT UNPACK_FLIP_Y_WEBGL UNPACK_PREMULTIPLY_ALPHA_WEBGL UNPACK_ROW_LENGTH
  VERTEX_ARRAY_BINDING VIEWPORT`.split(/\s+/);

export function glStateOf(gl) {
  const state = Object.fromEntries(STATE.map((name) => [name, gl.getParameter(gl[name])]));
  for (let unit = 0; unit < 8; unit++) {
    gl.activeTexture(gl.TEXTURE0 + unit);
    for (const name of ['TEXTURE_BINDING_2D', 'SAMPLER_BINDING']) state[name + unit] = gl.getParameter(gl[name]);
  }
  gl.activeTexture(state.ACTIVE_TEXTURE);
  for (let index = 0; index < gl.getParameter(gl.MAX_UNIFORM_BUFFER_BINDINGS); index++) {
    for (const name of ['UNIFORM_BUFFER_BINDING', 'UNIFORM_BUFFER_START', 'UNIFORM_BUFFER_SIZE']) {
      state[name + index] = gl.getIndexedParameter(gl[name], index);
    }
  }
  return state;
}

/** The names of what is no longer as it was. */
export function glChanges(gl, before) {
  const plain = (value) => (value?.length ? [...value].join() : value);
  return Object.entries(glStateOf(gl)).flatMap(([name, value]) => (plain(value) === plain(before[name]) ? [] : name));
}

/** Loses a context, runs `meanwhile`, and restores it. `when` may choose the moment of the loss. */
export async function loseAndRestore(gl, meanwhile, when = (lose) => lose()) {
  const control = gl.getExtension('WEBGL_lose_context');
  const heard = (type) =>
    new Promise((resolve) =>
      gl.canvas.addEventListener(type, (event) => resolve(event.preventDefault()), { once: true }),
    );
  const lost = heard('webglcontextlost');
  await when(() => control.loseContext());
  await lost;
  await meanwhile();
  // It may be restored only after the event's own task.
  await new Promise((resolve) => setTimeout(resolve));
  const restored = heard('webglcontextrestored');
  control.restoreContext();
  await restored;
}

/** Has `note` told of each call, on any context, of some methods during some work. */
export async function duringCalls(host, names, note, work) {
  const originals = names.map((name) => host[name]);
  names.forEach((name, i) => {
    host[name] = function (...args) {
      note(name, args);
      return originals[i].apply(this, args);
    };
  });
  try {
    await work();
  } finally {
    names.forEach((name, i) => (host[name] = originals[i]));
  }
}

/** What some work asks any context, but for bindings and whether it is lost, which no browser has to wait for. */
export async function questionsDuring(work) {
  const { prototype } = WebGL2RenderingContext;
  const isBinding = (value) =>
    Object.keys(WebGL2RenderingContext).some(
      (name) => prototype[name] === value && /_BINDING|CURRENT_PROGRAM/.test(name),
    );
  const names = Object.getOwnPropertyNames(prototype).filter((name) =>
    /^(get|is(?!ContextLost)|check|finish|clientWait)/.test(name),
  );
  const questions = [];
  const note = (name, [first]) =>
    (/^get(Indexed)?Parameter$/.test(name) && isBinding(first)) || questions.push(`${name}(${first})`);
  await duringCalls(prototype, names, note, work);
  return questions;
}
