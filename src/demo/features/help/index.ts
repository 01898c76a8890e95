import { linkTo } from '../../model/link/view.js';
import { copyOnClick } from '../../shell/clipboard.js';
import { find } from '../../shell/dom.js';
import type { Feature } from '../../shell/feature.js';
import markup from './markup.html?raw';
import { part } from './state.js';
import './style.css';

export const help: Feature = {
  ...part,
  markup,
  start({ app }) {
    copyOnClick(app, find('#copy-link', HTMLButtonElement), () => linkTo(app.schema, app.state, location.href));
    return {};
  },
};
