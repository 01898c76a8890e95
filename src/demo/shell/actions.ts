import type { App } from './app.js';
import { centerOf, holdAt, pivotAt } from '../model/camera/moves.js';
import { addScaled } from '../model/math.js';
import type { SettingValue } from '../model/setting-specs.js';
import type { SettingName } from '../model/settings.js';

/** Changes a setting, and the camera with it where the view would otherwise jump. */
export function setSetting(app: App, name: SettingName, value: SettingValue): void {
  const { state } = app;
  const settings = { ...state.settings, [name]: value };
  let { camera } = state;
  const shown = state.width > 0 && state.height > 0;
  if (shown && settings.exaggeration !== state.settings.exaggeration) {
    const rise = pivotAt(state, centerOf(state))[1] * (settings.exaggeration / state.settings.exaggeration - 1);
    camera = { ...camera, eye: addScaled(camera.eye, [0, 1, 0], rise) };
  }
  if (shown && settings.projection === 'orthographic' && state.settings.projection === 'perspective') {
    camera = { ...camera, focus: holdAt(state, centerOf(state)).reach };
  }
  app.change({ settings, camera });
}
