import { checksFor } from './checks.js';

const RIGS = {
  three: () => import('./three.js'),
  babylon: () => import('./babylon.js'),
  playcanvas: () => import('./playcanvas.js'),
};

window.ready = RIGS[location.search.slice(1)]().then((engine) => (window.checks = checksFor(engine)));
