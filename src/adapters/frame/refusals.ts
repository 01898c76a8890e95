import { MOST_SKIPS } from './render-state.js';

/** Each refusal names what can't be served, and the way out. */
export const refusal = (what: string, wayOut: string): string => `depthpick can’t work with ${what}. ${wayOut}`;

const NAME_THE_PASS = 'Give attach the option `pass`: the render target whose picture fills the canvas.';

export const NOT_SHOWN = refusal(
  'a camera that draws into a texture which isn’t seen to reach the canvas',
  `${NAME_THE_PASS} If you copy the canvas and draw that back, draw into a render target instead.`,
);
export const ON_A_MESH = refusal('a picture that is shown as the texture of a mesh', NAME_THE_PASS);
export const MIXED = refusal('an effect that mixes the pictures of several cameras at this pixel', NAME_THE_PASS);
export const UNSEEN = refusal(
  'a picture that was drawn before attach, or came by a copy',
  `Draw the scene again. Failing that: ${NAME_THE_PASS}`,
);
export const OTHER_CAMERA = refusal(
  'a canvas that now shows another camera',
  'Attach without a camera, to follow whichever one draws.',
);
export const OTHER_SCENE = refusal('a canvas that now shows another scene', 'Attach to that scene.');
export const IN_XR = refusal('an XR session', 'Cast the input source’s ray.');
export const NO_DEPTH_BUFFER = refusal(
  'a picture that was drawn with no depth buffer',
  'Give its target or canvas one.',
);
export const DRAWN_OVER = refusal('a picture whose depth has been drawn over since', 'Draw a frame, and pick again.');
export const NEVER_CLEARED = refusal(
  'a depth buffer that holds both this camera’s earlier frames and other depth',
  'Clear it in every frame.',
);
export const UNBREAKABLE = refusal(
  'exclude in a pass that can’t be broken into',
  'Switch off its occlusion queries. If it has none, this device is the cause: draw into a render target.',
);

// These are reported, and picks go on.
export const TOO_MANY_EXCLUSIONS = refusal(
  `excluded objects that take over ${MOST_SKIPS} turns with others that write depth, so the rest are picked`,
  'Switch off depth writing for transparent objects, or draw the excluded ones last.',
);
export const EXCLUDED_TOO_EARLY = refusal(
  'an excluded object that is drawn before the ground or other opaque objects, so picks miss what it hides of those',
  'Draw it last: after later layers and render calls, transparent ground, and whatever has a stencil, no colour or no depth test.',
);
export const TOO_MANY_SHELLS = refusal(
  `over ${MOST_SKIPS} outlined meshes in view, so the rest are picked on their outlines’ shells`,
  'Outline fewer with renderOutline, or use a HighlightLayer.',
);
export const UNFORESEEN = refusal('passes that change in every frame, so some discs are missing', NAME_THE_PASS);
export const PAINTED_HIDDEN = refusal(
  'a hidden render that was taken for the picture, so it got the discs of one frame',
  NAME_THE_PASS,
);
