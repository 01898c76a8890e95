export { DepthPicker, type DepthPick } from './depth-picker.js';
export { DiscOverlay, type DiscOptions, type DiscOverlayOptions } from './disc-overlay.js';
export { depthAtWgsl, screenToWorldWgsl } from './wgsl.js';
