import '../support/problems.js';
import { checksFor } from './checks.js';

const RIGS = {
  three: () => import('./three.js'),
  classic: () => import('./three-classic.js'),
  babylon: () => import('./babylon.js'),
  playcanvas: () => import('./playcanvas.js'),
  playcanvasDebug: () => import('./playcanvas.js?debug'),
};

// The query is a rig and an API, such as ?babylon-webgl.
const [rig, api = 'webgpu'] = location.search.slice(1).split('-');
window.ready = RIGS[rig]().then((engine) => (window.checks = checksFor(engine, api)));
