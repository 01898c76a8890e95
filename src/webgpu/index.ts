export { DepthPicker, type DepthPick, type PickOptions } from './depth-picker.js';
export type { DepthImage, DepthSource } from './depth-source.js';
export {
  DiscOverlay,
  type DiscOptions,
  type DiscOverlayOptions,
  type DrapeOptions,
  type ManyDiscsOptions,
} from './disc-overlay.js';
export type { Disc } from './disc.js';
export { depthAtWgsl, screenToWorldWgsl } from './wgsl.js';
