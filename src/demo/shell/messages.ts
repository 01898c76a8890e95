import type { App } from './app.js';
import type { State } from '../model/state.js';
import type { Router } from '../model/link/router.js';
import { find, onClick, setText } from './dom.js';

/** The alert, and the progress of a terrain on its way. */
export function messages(app: App, router: Router): (state: State) => void {
  const alertCard = find('#alert', HTMLElement);
  const alertText = find('[role=alert]', HTMLElement, alertCard);
  const progressCard = find('#progress', HTMLElement);
  const activity = find('span', HTMLElement, progressCard);
  const bar = find('progress', HTMLProgressElement, progressCard);
  const cancel = find('#cancel', HTMLElement);
  onClick('#dismiss', () => app.change({ alert: '' }));
  onClick('#cancel', () => void router.cancel());

  return ({ alert, loading, terrain }) => {
    alertCard.hidden = alert === '';
    setText(alertText, alert);
    progressCard.hidden = !loading;
    if (!loading) return;
    setText(activity, `${loading.activity} ${loading.name}…`);
    bar.value = loading.fraction;
    cancel.hidden = !terrain.source && loading.activity === 'Generating';
  };
}

/** Nothing is made on the rough land. This tells the user so, until the final land clears the alert. */
export function checkLandIsFinal(app: App): boolean {
  if (app.state.terrain.source) return true;
  app.change({ alert: 'The land is still being made. Pins and tools work once it is ready.' });
  return false;
}
