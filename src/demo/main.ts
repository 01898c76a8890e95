import { start } from './shell/start.js';
import { camera } from './features/camera/index.js';
import { readout } from './features/readout/index.js';
import { ray } from './features/ray/index.js';
import { depth } from './features/depth/index.js';
import { disc } from './features/disc/index.js';
import { pins } from './features/pins/index.js';
import { terrain } from './features/terrain/index.js';
import { speed } from './features/speed/index.js';
import { help } from './features/help/index.js';

start([camera, readout, ray, depth, disc, pins, terrain, speed, help]);
