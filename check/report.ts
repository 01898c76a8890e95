import type { Api } from './apis.js';

export interface Result {
  api: Api;
  name: string;
  /** Undefined if it passed. */
  failure?: string;
  note?: string;
}

export interface Verdict {
  outcome: 'passed' | 'failed' | 'untested';
  headline: string;
  details: string[];
}

const isSoftware = ({ device = '' }: Api): boolean => /swiftshader|llvmpipe|lavapipe|basic render/i.test(device);

export function verdictOn(apis: Api[], results: Result[], only: string): Verdict {
  const names = apis.filter(({ obstacle }) => !obstacle).map(({ name }) => name);
  if (results.length === 0 && names.length > 0)
    return { outcome: 'untested', headline: `No check has “${only}” in its name.`, details: [] };
  const failures = results.filter(({ failure }) => failure !== undefined);
  const details = apis.map((api) => {
    if (api.obstacle) return `${api.name} was not checked: ${api.obstacle}.`;
    const [run, failed] = [results, failures].map((some) => some.filter((result) => result.api === api).length);
    const where = isSoftware(api) ? ' They ran in software, so they say nothing of your GPU.' : '';
    return `${api.name}: ${run - failed} of ${run} checks passed.${where}`;
  });
  if (failures.length > 0)
    details.push('The fault may be in the library, the driver or the check. Please send the report to the project.');
  if (only) details.push(`Only the checks with “${only}” in their names were run.`);
  if (results.length === 0)
    return { outcome: 'untested', headline: 'Nothing could be checked in this browser.', details };
  if (failures.length > 0)
    return { outcome: 'failed', headline: `${failures.length} of ${results.length} checks failed.`, details };
  return { outcome: 'passed', headline: `depthpick works here, on ${names.join(' and ')}.`, details };
}

/** Plain text, with the failures first. Without a verdict, the run is still under way. */
export function reportOn(apis: Api[], results: Result[], verdict: Verdict | undefined): string {
  const lineOf = ({ api, name, failure, note }: Result): string =>
    [`${failure === undefined ? 'passed' : 'FAILED'}  ${api.name}  ${name}`, failure ?? note]
      .filter(Boolean)
      .join(': ');
  return [
    verdict?.headline ?? 'The checks are still running.',
    ...(verdict?.details ?? []),
    '',
    `Browser: ${navigator.userAgent}`,
    ...apis.map(({ name, device }) => `${name}: ${device ?? 'none'}`),
    '',
    ...results.filter(({ failure }) => failure !== undefined).map(lineOf),
    ...results.filter(({ failure }) => failure === undefined).map(lineOf),
  ].join('\n');
}
