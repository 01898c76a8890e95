// Runs the checks of tests/hosts/ on the visitor's own GPU. `?only=TEXT` runs those whose names hold that text.
import type { Check } from '../tests/hosts/checks.js';
import { findApis } from './apis.js';
import { reportOn, verdictOn, type Result, type Verdict } from './report.js';

const LIMIT_MINUTES = 5;

const byId = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;
const [start, report] = [byId<HTMLButtonElement>('start'), byId<HTMLTextAreaElement>('report')];
const progress = document.querySelector('progress') as HTMLProgressElement;

/** A check also fails if it leaves an error uncaught, or never ends. */
async function outcomeOf(check: Check): Promise<Pick<Result, 'failure' | 'note'>> {
  const listening = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const trouble = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer in ${LIMIT_MINUTES} minutes`)), LIMIT_MINUTES * 60_000);
    addEventListener('error', ({ message }) => reject(new Error(message)), { signal: listening.signal });
    addEventListener('unhandledrejection', ({ reason }) => reject(reason), { signal: listening.signal });
  });
  try {
    return { note: (await Promise.race([check(), trouble])) || undefined };
  } catch (error) {
    return { failure: error instanceof Error ? error.message : String(error) };
  } finally {
    clearTimeout(timer);
    listening.abort();
  }
}

function showVerdict(verdict: Verdict | undefined): void {
  const element = (tag: string, textContent: string): HTMLElement =>
    Object.assign(document.createElement(tag), { textContent });
  const box = byId('verdict');
  box.dataset.verdict = verdict?.outcome ?? '';
  box.replaceChildren(
    ...(verdict ? [element('h2', verdict.headline), ...verdict.details.map((text) => element('p', text))] : []),
  );
}

async function run(): Promise<void> {
  document.body.dataset.state = 'busy';
  start.disabled = true;
  showVerdict(undefined);
  const only = new URLSearchParams(location.search).get('only') ?? '';
  const apis = await findApis();
  const queue = apis
    .filter(({ obstacle }) => !obstacle)
    .flatMap((api) =>
      Object.entries(api.checks).map(([name, check]) => ({ api, name: name.replace('WebGPU: ', ''), check })),
    )
    .filter(({ name }) => name.includes(only));
  const results: Result[] = [];
  const showProgress = (current: string, verdict?: Verdict): void => {
    Object.assign(progress, { hidden: queue.length === 0, max: queue.length, value: results.length });
    byId('count').textContent = queue.length > 0 ? `${results.length} of ${queue.length}` : '';
    byId('current').textContent = current;
    byId('copied').textContent = '';
    byId('results').hidden = false;
    report.value = reportOn(apis, results, verdict);
  };
  for (const { api, name, check } of queue) {
    showProgress(`${api.name}: ${name}`);
    // So that the page is painted before a check that keeps the thread busy.
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    results.push({ api, name, ...(await outcomeOf(check)) });
  }
  const verdict = verdictOn(apis, results, only);
  showProgress('', verdict);
  showVerdict(verdict);
  Object.assign(start, { disabled: false, textContent: 'Run them again' });
  document.body.dataset.state = 'idle';
}

async function copy(): Promise<void> {
  try {
    await navigator.clipboard.writeText(report.value);
    byId('copied').textContent = 'Copied.';
  } catch {
    report.select();
    byId('copied').textContent = 'The browser refused. The report is selected, for you to copy.';
  }
}

start.addEventListener('click', () => void run());
byId('copy').addEventListener('click', () => void copy());
start.disabled = false;
document.body.dataset.state = 'idle';
