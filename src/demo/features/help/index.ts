import icon from 'lucide-static/icons/circle-question-mark.svg?raw';
import learnIcon from 'lucide-static/icons/graduation-cap.svg?raw';
import { linkTo } from '../../model/link/view.js';
import { copyOnClick } from '../../shell/clipboard.js';
import { find } from '../../shell/dom.js';
import { listExamples } from '../../shell/example-links.js';
import type { Feature } from '../../shell/feature.js';
import markup from './markup.html?raw';
import { part } from './state.js';
import './style.css';

export const help: Feature = {
  ...part,
  markup,
  buttons: [
    {
      group: 'more',
      icon: learnIcon,
      label: 'Learn',
      link: 'learn/index.html',
      tip: 'How picking works, with figures to drag',
    },
    { group: 'more', icon, key: '?', tip: 'Controls, the link to this view, and examples' },
  ],
  start({ app }) {
    copyOnClick(app, find('#copy-link', HTMLButtonElement), () => linkTo(app.schema, app.state, location.href));
    const list = (): Promise<void> => listExamples(find('#help-panel .examples', HTMLElement), true);
    app.loadWhen(({ settings }) => settings.panel === 'help', 'The list of examples', list);
    return {};
  },
};
