import { checks, type Check } from '../tests/hosts/checks.js';

/** What the browser has of one API, and the checks for it. */
export interface Api {
  name: string;
  /** The GPU, as the browser names it. */
  device?: string;
  /** Why its checks can't run, if so. */
  obstacle?: string;
  checks: Record<string, Check>;
}

async function findWebGpu(): Promise<Api> {
  const api = { name: 'WebGPU', checks: checks.webgpu };
  const adapter = await navigator.gpu?.requestAdapter({ featureLevel: 'compatibility' }).catch(() => null);
  if (!adapter) {
    return {
      ...api,
      obstacle: isSecureContext ? 'this browser offers none here' : 'it needs a page that is served over HTTPS',
    };
  }
  const { vendor, architecture, description } = adapter.info ?? {};
  return { ...api, device: [vendor, architecture, description].filter(Boolean).join(' ') || 'unnamed' };
}

/** A guard against fingerprinting may change what a canvas gives back. */
function canReadPictures(): boolean {
  const pen = document.createElement('canvas').getContext('2d', { willReadFrequently: true });
  if (!pen) return false;
  pen.fillStyle = 'rgb(10 120 230)';
  pen.fillRect(0, 0, 96, 64);
  return pen.getImageData(0, 0, 96, 64).data.every((byte, i) => byte === [10, 120, 230, 255][i % 4]);
}

function findWebGl(): Api {
  const api = { name: 'WebGL 2', checks: checks.webgl };
  const gl = document.createElement('canvas').getContext('webgl2');
  if (!gl) return { ...api, obstacle: 'this browser offers none here' };
  // Firefox has the name in the plain parameter, and warns of the extension.
  const plain = gl.getParameter(gl.RENDERER) as string;
  const unmasking = plain.startsWith('WebKit') && gl.getExtension('WEBGL_debug_renderer_info');
  const device = unmasking ? (gl.getParameter(unmasking.UNMASKED_RENDERER_WEBGL) as string) : plain;
  if (canReadPictures()) return { ...api, device };
  const obstacle =
    'the browser’s guard against fingerprinting alters what is read back from it. The cursor still works under that, but picks may reject';
  return { ...api, device, obstacle };
}

export const findApis = async (): Promise<Api[]> => [await findWebGpu(), findWebGl()];
