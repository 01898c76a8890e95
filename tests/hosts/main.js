import '../support/problems.js';
import { pointerToPixel } from 'depthpick';
import { checks } from './checks.js';
import { faultChecks } from './fault-checks.js';

Object.assign(window, {
  checks: { ...checks, faults: faultChecks }[location.search.slice(1) || 'webgpu'],
  pointerToPixel,
});
